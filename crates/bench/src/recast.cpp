// A C interface to the parts of Recast and Detour that the benchmark times. Points are Y-up triples.
#include <DetourCommon.h>
#include <DetourNavMeshQuery.h>
#include <Recast.h>

#include <cmath>
#include <memory>
#include <random>
#include <vector>

#include "tile.h"

namespace {

constexpr int kMostSteps = 1 << 15;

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

// Recast's usual stages for one mesh, from triangles to polygons with detail. Returns their count, or -1.
// Flat ground needs neither the test of slopes nor the filters, so they are run only on a scene.
int recast_bake(const float* vertices, int vertex_count, const int* triangles, int triangle_count, float cell,
                const Walker* walker, bool is_scene) {
  rcContext context(false);
  float low[3], high[3];
  rcCalcBounds(vertices, vertex_count, low, high);
  high[1] += 10 * cell;
  int width = 0, depth = 0;
  rcCalcGridSize(low, high, cell, &width, &depth);
  const auto cells = [cell](double length) { return static_cast<int>(std::ceil(length / cell - 1e-3)); };
  const int height = cells(walker->height), climb = static_cast<int>(walker->step / cell + 1e-3);
  std::vector<unsigned char> areas(triangle_count, is_scene ? RC_NULL_AREA : RC_WALKABLE_AREA);
  if (is_scene) rcMarkWalkableTriangles(&context, walker->slope, vertices, vertex_count, triangles, triangle_count, areas.data());
  const auto field = owned(rcAllocHeightfield(), rcFreeHeightField);
  const auto compact = owned(rcAllocCompactHeightfield(), rcFreeCompactHeightfield);
  const auto contours = owned(rcAllocContourSet(), rcFreeContourSet);
  const auto mesh = owned(rcAllocPolyMesh(), rcFreePolyMesh);
  const auto detail = owned(rcAllocPolyMeshDetail(), rcFreePolyMeshDetail);
  const auto filter = [&] {
    rcFilterLowHangingWalkableObstacles(&context, climb, *field);
    rcFilterLedgeSpans(&context, height, climb, *field);
    rcFilterWalkableLowHeightSpans(&context, height, *field);
    return true;
  };
  const bool baked = rcCreateHeightfield(&context, *field, width, depth, low, high, cell, cell) &&
                     rcRasterizeTriangles(&context, vertices, vertex_count, triangles, areas.data(), triangle_count, *field, climb) &&
                     (!is_scene || filter()) && rcBuildCompactHeightfield(&context, height, climb, *field, *compact) &&
                     rcErodeWalkableArea(&context, cells(walker->radius), *compact) &&
                     rcBuildDistanceField(&context, *compact) && rcBuildRegions(&context, *compact, 0, 8 * 8, 20 * 20) &&
                     rcBuildContours(&context, *compact, 1.3f, static_cast<int>(12 / cell), *contours) &&
                     rcBuildPolyMesh(&context, *contours, 6, *mesh) &&
                     rcBuildPolyMeshDetail(&context, *mesh, *compact, 6 * cell, cell, *detail);
  return baked ? mesh->npolys : -1;
}

}  // extern "C"
