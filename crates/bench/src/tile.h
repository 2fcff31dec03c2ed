// navbake's polygons as one tile of Detour's.
#pragma once

#include <DetourCommon.h>
#include <DetourNavMeshBuilder.h>
#include <DetourNavMeshQuery.h>

#include <vector>

// `RawTile` in tile.rs. `polygons` has twelve numbers each: six vertices, then six neighbours.
struct Tile {
  const unsigned short* vertices;
  int vertex_count;
  const unsigned short* polygons;
  int polygon_count;
  float cell;
};

// False if Detour refuses the tile.
inline bool load(const Tile& tile, dtNavMesh& mesh, dtNavMeshQuery& query) {
  constexpr int kMost = 65535;
  const std::vector<unsigned short> flags(tile.polygon_count, 1);
  const std::vector<unsigned char> areas(tile.polygon_count, 0);
  dtNavMeshCreateParams input{};
  input.verts = tile.vertices;
  input.vertCount = tile.vertex_count;
  input.polys = tile.polygons;
  input.polyCount = tile.polygon_count;
  input.polyFlags = flags.data();
  input.polyAreas = areas.data();
  input.nvp = 6;
  dtVset(input.bmax, kMost * tile.cell, 1, kMost * tile.cell);
  input.cs = input.ch = tile.cell;
  input.buildBvTree = true;
  unsigned char* data = nullptr;
  int bytes = 0;
  return dtCreateNavMeshData(&input, &data, &bytes) && dtStatusSucceed(mesh.init(data, bytes, DT_TILE_FREE_DATA)) &&
         dtStatusSucceed(query.init(&mesh, kMost));
}
