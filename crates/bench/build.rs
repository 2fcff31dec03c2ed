//! Compiles the C interface to Recast and Detour, only when the benchmark is asked for.

fn main() {
    println!("cargo::rerun-if-changed=src/recast.cpp");
    println!("cargo::rerun-if-changed=src/detour_crowd.cpp");
    println!("cargo::rerun-if-changed=src/tile.h");
    #[cfg(feature = "rivals")]
    {
        let mut build = cc::Build::new();
        build.cpp(true).std("c++17").opt_level(3).warnings_into_errors(true);
        build.file("src/detour_crowd.cpp");
        build.flag("-isystem/usr/include/recastnavigation").file("src/recast.cpp").compile("recast_shim");
        println!("cargo::rustc-link-lib=Recast");
        println!("cargo::rustc-link-lib=Detour");
        println!("cargo::rustc-link-lib=DetourCrowd");
    }
}
