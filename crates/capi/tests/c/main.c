// Uses all of navbake.h as a game would, and prints one path for the Rust side to compare.
#include <stdio.h>

#include "test.h"

void check(int holds, const char *text, const char *file, int line) {
    char message[256] = "";
    uint32_t count;
    if (holds) return;
    navbake_last_message(message, sizeof message, &count);
    fprintf(stderr, "%s:%d: %s\nlast message: %s\n", file, line, text, message);
    exit(1);
}

NavbakePlace at(double x, double y) { return navbake_at(x, y, 0); }

NavbakePosition xy(double x, double y) { return at(x, y).position; }

double apart(NavbakePosition a, NavbakePosition b) { return hypot(a.x - b.x, a.y - b.y); }

int is_called(NavbakeName name, const char *text) {
    char own[64];
    uint32_t count;
    NavbakeName number;
    OK(navbake_name_text(name, own, sizeof own, &count));
    OK(navbake_name_from_text(text, &number));
    return number == name && strcmp(own, text) == 0 && count == strlen(text) + 1;
}

NavbakePathInfo measures(NavbakePath path) {
    NavbakePathInfo info;
    OK(navbake_path_info(path, &info, sizeof info));
    return info;
}

uint8_t *read_file(const char *name, uint64_t *length) {
    const size_t most = 1 << 20;
    uint8_t *bytes = malloc(most);
    FILE *file = fopen(name, "rb");
    if (!bytes || !file) abort();
    *length = fread(bytes, 1, most, file);
    CHECK(feof(file));
    fclose(file);
    return bytes;
}

int main(void) {
    Game game;
    NavbakePosition points[ROOM];
    uint32_t count;
    CHECK(navbake_revision() == NAVBAKE_REVISION);
    OK(navbake_mesh_load("keep-v1.nav", &game.mesh));
    OK(navbake_query_create(game.mesh, &game.query));
    OK(navbake_path_create(&game.path));

    test_queries(&game);
    test_worlds(&game);
    test_edits(&game);
    test_crowds(&game);
    test_mistakes(&game);

    // The query keeps the mesh alive.
    OK(navbake_mesh_destroy(game.mesh));
    OK(navbake_query_find_path(game.query, at(4, 8), at(64, 15), NULL, game.path));
    OK(navbake_path_points(game.path, points, ROOM, &count));
    for (uint32_t i = 0; i < count; i++) printf("%.17g %.17g %.17g\n", points[i].x, points[i].y, points[i].z);
    OK(navbake_query_destroy(game.query));
    OK(navbake_path_destroy(game.path));
    return 0;
}
