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
  // For each polygon, an index into `costs`. One whose cost is 0 is closed.
  const unsigned char* areas;
  const float* costs;
  int cost_count;
  // For each link, six numbers for its ends, and whether it runs both ways.
  const float* link_ends;
  const unsigned char* link_directions;
  int link_count;
};

// False if Detour refuses the tile.
inline bool load(const Tile& tile, dtNavMesh& mesh, dtNavMeshQuery& query) {
  constexpr int kMost = 65535;
  std::vector<unsigned short> flags(tile.polygon_count);
  for (int k = 0; k < tile.polygon_count; k++) flags[k] = tile.costs[tile.areas[k]] > 0;
  const std::vector<float> radii(tile.link_count, 4 * tile.cell);
  const std::vector<unsigned short> link_flags(tile.link_count, 1);
  const std::vector<unsigned char> link_areas(tile.link_count, 0);
  dtNavMeshCreateParams input{};
  input.verts = tile.vertices;
  input.vertCount = tile.vertex_count;
  input.polys = tile.polygons;
  input.polyCount = tile.polygon_count;
  input.polyFlags = flags.data();
  input.polyAreas = tile.areas;
  input.nvp = 6;
  input.offMeshConVerts = tile.link_ends;
  input.offMeshConDir = tile.link_directions;
  input.offMeshConRad = radii.data();
  input.offMeshConFlags = link_flags.data();
  input.offMeshConAreas = link_areas.data();
  input.offMeshConCount = tile.link_count;
  input.walkableClimb = 1;
  dtVset(input.bmax, kMost * tile.cell, 1, kMost * tile.cell);
  input.cs = input.ch = tile.cell;
  input.buildBvTree = true;
  unsigned char* data = nullptr;
  int bytes = 0;
  return dtCreateNavMeshData(&input, &data, &bytes) && dtStatusSucceed(mesh.init(data, bytes, DT_TILE_FREE_DATA)) &&
         dtStatusSucceed(query.init(&mesh, kMost));
}
