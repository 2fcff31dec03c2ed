// A C interface to the parts of Recast and Detour that the benchmark times. Points are Y-up triples.
#include <DetourCommon.h>
#include <DetourNavMeshQuery.h>
#include <Recast.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <random>
#include <vector>

#include "tile.h"

namespace {

constexpr int kMostSteps = 1 << 15;
constexpr int kTileCells = 256;

template <typename T>
std::unique_ptr<T, void (*)(T*)> owned(T* object, void (*release)(T*)) {
  return {object, release};
}

float random_fraction() {
  static std::minstd_rand engine;
  return std::uniform_real_distribution<float>(0, 0.999f)(engine);
}

}  // namespace

// In the level's units, and degrees.
struct Walker {
  double radius, height, step, slope;
};

struct Detour {
  dtNavMesh mesh;
  dtNavMeshQuery query;
  dtQueryFilter filter;
  std::vector<dtPolyRef> polygons = std::vector<dtPolyRef>(kMostSteps);
  std::vector<float> numbers = std::vector<float>(3 * kMostSteps);
  float reach = 0;

  dtPolyRef locate(const float* point, float* nearest) {
    const float box[3] = {reach, 1, reach};
    dtPolyRef polygon = 0;
    query.findNearestPoly(point, box, &filter, &polygon, nearest);
    return polygon;
  }

  // The cost of the straight path through the first `count` of `polygons`.
  float price(const float* start, const float* goal, int count) {
    std::vector<dtPolyRef> entered(kMostSteps);
    int corners = 0;
    query.findStraightPath(start, goal, polygons.data(), count, numbers.data(), nullptr, entered.data(), &corners,
                           kMostSteps, DT_STRAIGHTPATH_ALL_CROSSINGS);
    float cost = 0;
    for (int k = 1; k < corners; k++) {
      unsigned char area = 0;
      mesh.getPolyArea(entered[k - 1], &area);
      cost += filter.getAreaCost(area) * dtVdist2D(&numbers[3 * k - 3], &numbers[3 * k]);
    }
    return cost;
  }
};

// The order is that of `Question` in recast.rs.
enum Question { kPath, kCost, kLocate, kRaycast, kSlide, kWall, kRandom, kRandomInRange, kInRange, kInBox, kWalls };

namespace {

struct Soup {
  const float* vertices;
  int vertex_count;
  const int* triangles;
  int triangle_count;
};

int in_cells(double length, float cell) { return static_cast<int>(std::ceil(length / cell - 1e-3)); }

// Recast's usual stages for the box from `low` to `high`, of which `border` cells all round belong to other tiles.
// Flat ground needs neither the test of slopes nor the filters, so they are run only on a scene.
bool bake(const Soup& soup, const float* low, const float* high, int border, float cell, const Walker* walker,
          bool is_scene, rcPolyMesh& mesh, rcPolyMeshDetail& detail) {
  const auto [vertices, vertex_count, triangles, triangle_count] = soup;
  rcContext context(false);
  int width = 0, depth = 0;
  rcCalcGridSize(low, high, cell, &width, &depth);
  const int height = in_cells(walker->height, cell), climb = static_cast<int>(walker->step / cell + 1e-3);
  std::vector<unsigned char> areas(triangle_count, is_scene ? RC_NULL_AREA : RC_WALKABLE_AREA);
  if (is_scene) rcMarkWalkableTriangles(&context, walker->slope, vertices, vertex_count, triangles, triangle_count, areas.data());
  const auto field = owned(rcAllocHeightfield(), rcFreeHeightField);
  const auto compact = owned(rcAllocCompactHeightfield(), rcFreeCompactHeightfield);
  const auto contours = owned(rcAllocContourSet(), rcFreeContourSet);
  const auto filter = [&] {
    rcFilterLowHangingWalkableObstacles(&context, climb, *field);
    rcFilterLedgeSpans(&context, height, climb, *field);
    rcFilterWalkableLowHeightSpans(&context, height, *field);
    return true;
  };
  const bool baked = rcCreateHeightfield(&context, *field, width, depth, low, high, cell, cell) &&
                     rcRasterizeTriangles(&context, vertices, vertex_count, triangles, areas.data(), triangle_count, *field, climb) &&
                     (!is_scene || filter()) && rcBuildCompactHeightfield(&context, height, climb, *field, *compact) &&
                     rcErodeWalkableArea(&context, in_cells(walker->radius, cell), *compact) &&
                     rcBuildDistanceField(&context, *compact) && rcBuildRegions(&context, *compact, border, 8 * 8, 20 * 20) &&
                     rcBuildContours(&context, *compact, 1.3f, static_cast<int>(12 / cell), *contours) &&
                     rcBuildPolyMesh(&context, *contours, 6, mesh) &&
                     rcBuildPolyMeshDetail(&context, mesh, *compact, 6 * cell, cell, detail);
  return baked;
}

// False if Detour refuses the tile.
bool add_tile(dtNavMesh& whole, int column, int row, const Walker* walker, rcPolyMesh& mesh, const rcPolyMeshDetail& detail) {
  std::fill_n(mesh.flags, mesh.npolys, 1);
  dtNavMeshCreateParams input{};
  input.verts = mesh.verts;
  input.vertCount = mesh.nverts;
  input.polys = mesh.polys;
  input.polyCount = mesh.npolys;
  input.polyFlags = mesh.flags;
  input.polyAreas = mesh.areas;
  input.nvp = mesh.nvp;
  input.detailMeshes = detail.meshes;
  input.detailVerts = detail.verts;
  input.detailVertsCount = detail.nverts;
  input.detailTris = detail.tris;
  input.detailTriCount = detail.ntris;
  input.walkableClimb = walker->step;
  input.tileX = column;
  input.tileY = row;
  dtVcopy(input.bmin, mesh.bmin);
  dtVcopy(input.bmax, mesh.bmax);
  input.cs = input.ch = mesh.cs;
  input.buildBvTree = true;
  unsigned char* data = nullptr;
  int bytes = 0;
  return dtCreateNavMeshData(&input, &data, &bytes) && dtStatusSucceed(whole.addTile(data, bytes, DT_TILE_FREE_DATA, 0, nullptr));
}

}  // namespace

extern "C" {

// Null if Detour refuses the mesh.
Detour* detour_new(const Tile* tile) {
  auto detour = std::make_unique<Detour>();
  detour->reach = 2 * tile->cell;
  for (int area = 0; area < tile->cost_count; area++) detour->filter.setAreaCost(area, tile->costs[area]);
  return load(*tile, detour->mesh, detour->query) ? detour.release() : nullptr;
}

void detour_free(Detour* detour) { delete detour; }

// Returns a path's length or cost, or -1 if there is none. Other questions return some part of their answer.
float detour_ask(Detour* detour, Question question, const float* from, const float* to, float range) {
  const dtNavMeshQuery& query = detour->query;
  const dtQueryFilter* filter = &detour->filter;
  dtPolyRef* polygons = detour->polygons.data();
  float* numbers = detour->numbers.data();
  float start[3] = {};
  int count = 0;
  const dtPolyRef first = question == kRandom || question == kInBox ? 0 : detour->locate(from, start);
  switch (question) {
    case kPath:
    case kCost: {
      float goal[3] = {};
      const dtPolyRef last = detour->locate(to, goal);
      query.findPath(first, last, start, goal, filter, polygons, &count, kMostSteps);
      if (count == 0 || polygons[count - 1] != last) return -1;
      if (question == kCost) return detour->price(start, goal, count);
      int corners = 0;
      query.findStraightPath(start, goal, polygons, count, numbers, nullptr, nullptr, &corners, kMostSteps);
      float length = 0;
      for (int k = 1; k < corners; k++) length += dtVdist2D(numbers + 3 * k - 3, numbers + 3 * k);
      return length;
    }
    case kLocate:
      return start[0];
    case kRaycast:
      query.raycast(first, start, to, filter, numbers, numbers + 1, polygons, &count, kMostSteps);
      break;
    case kSlide:
      query.moveAlongSurface(first, start, to, filter, numbers, polygons, &count, kMostSteps);
      break;
    case kWall:
      query.findDistanceToWall(first, start, range, filter, numbers, numbers + 1, numbers + 4);
      break;
    case kRandom:
      query.findRandomPoint(filter, random_fraction, polygons, numbers);
      break;
    case kRandomInRange:
      query.findRandomPointAroundCircle(first, start, range, filter, random_fraction, polygons, numbers);
      break;
    case kInRange:
      query.findPolysAroundCircle(first, start, range, filter, polygons, nullptr, numbers, &count, kMostSteps);
      break;
    case kInBox: {
      const float box[3] = {range, 1, range};
      query.queryPolygons(from, box, filter, polygons, &count, kMostSteps);
      break;
    }
    case kWalls:
      query.findLocalNeighbourhood(first, start, range, filter, polygons, nullptr, &count, kMostSteps);
      for (int k = 0, walls = 0; k < count; k++) query.getPolyWallSegments(polygons[k], filter, numbers, nullptr, &walls, 64);
      break;
  }
  return numbers[0];
}

// Bakes one mesh, from triangles to polygons with detail. Returns their count, or -1.
int recast_bake(const float* vertices, int vertex_count, const int* triangles, int triangle_count, float cell,
                const Walker* walker, bool is_scene) {
  float low[3], high[3];
  rcCalcBounds(vertices, vertex_count, low, high);
  high[1] += 10 * cell;
  const auto mesh = owned(rcAllocPolyMesh(), rcFreePolyMesh);
  const auto detail = owned(rcAllocPolyMeshDetail(), rcFreePolyMeshDetail);
  const Soup soup{vertices, vertex_count, triangles, triangle_count};
  return bake(soup, low, high, 0, cell, walker, is_scene, *mesh, *detail) ? mesh->npolys : -1;
}

// Bakes a scene in tiles on one thread, and gives them to Detour. Null if either fails.
Detour* recast_bake_tiles(const float* vertices, int vertex_count, const int* triangles, int triangle_count, float cell,
                          const Walker* walker, int* polygons) {
  const int border = in_cells(walker->radius, cell) + 3;
  const float side = kTileCells * cell, margin = border * cell;
  float low[3], high[3];
  rcCalcBounds(vertices, vertex_count, low, high);
  const int columns = in_cells(high[0] - low[0], side), rows = in_cells(high[2] - low[2], side);
  std::vector<std::vector<int>> members(columns * rows);
  for (const int* corners = triangles; corners < triangles + 3 * triangle_count; corners += 3) {
    const auto range = [&](int axis, int count) {
      const auto [least, most] = std::minmax({vertices[3 * corners[0] + axis], vertices[3 * corners[1] + axis], vertices[3 * corners[2] + axis]});
      const auto tile = [&](float at) { return std::clamp(static_cast<int>((at - low[axis]) / side), 0, count - 1); };
      return std::pair{tile(least - margin), tile(most + margin)};
    };
    const auto across = range(0, columns), down = range(2, rows);
    for (int row = down.first; row <= down.second; row++) {
      for (int column = across.first; column <= across.second; column++) {
        auto& own = members[row * columns + column];
        own.insert(own.end(), corners, corners + 3);
      }
    }
  }
  auto detour = std::make_unique<Detour>();
  detour->reach = 1;
  // A polygon's reference has 22 bits for its tile and its place there.
  const int most_tiles = dtNextPow2(columns * rows);
  const dtNavMeshParams layout{{low[0], low[1], low[2]}, side, side, most_tiles, (1 << 22) / most_tiles};
  if (dtStatusFailed(detour->mesh.init(&layout))) return nullptr;
  for (int tile = 0; tile < columns * rows; tile++) {
    const int column = tile % columns, row = tile / columns;
    const float from[3] = {low[0] + column * side - margin, low[1], low[2] + row * side - margin};
    const float to[3] = {from[0] + side + 2 * margin, high[1] + 10 * cell, from[2] + side + 2 * margin};
    const auto mesh = owned(rcAllocPolyMesh(), rcFreePolyMesh);
    const auto detail = owned(rcAllocPolyMeshDetail(), rcFreePolyMeshDetail);
    const Soup soup{vertices, vertex_count, members[tile].data(), static_cast<int>(members[tile].size() / 3)};
    if (!bake(soup, from, to, border, cell, walker, true, *mesh, *detail)) return nullptr;
    if (mesh->npolys > 0 && !add_tile(detour->mesh, column, row, walker, *mesh, *detail)) return nullptr;
    *polygons += mesh->npolys;
  }
  return dtStatusSucceed(detour->query.init(&detour->mesh, 65535)) ? detour.release() : nullptr;
}

}  // extern "C"
