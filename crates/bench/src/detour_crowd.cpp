// A C interface to DetourCrowd, set up as Recast's demo sets it up. Points are Y-up triples.
#include <DetourCommon.h>
#include <DetourCrowd.h>

#include <memory>

#include "tile.h"

// The most that a dtCrowd's corridor holds.
constexpr int kLongestWay = 255;

// The order is that of `Avoidance` in detour_crowd.rs.
enum Avoidance { kOff, kLow, kHigh };

struct Throng {
  dtNavMesh mesh;
  dtNavMeshQuery query;
  dtCrowd crowd;
  dtCrowdAgentParams agent{};
};

extern "C" {

// `body` is an agent's radius, speed and acceleration. Null if Detour refuses the mesh.
Throng* throng_new(const Tile* tile, int agents, const float* body, Avoidance avoidance) {
  auto throng = std::make_unique<Throng>();
  if (!load(*tile, throng->mesh, throng->query) || !throng->crowd.init(agents, body[0], &throng->mesh)) return nullptr;

  dtObstacleAvoidanceParams sampling = *throng->crowd.getObstacleAvoidanceParams(0);
  sampling.velBias = 0.5f;
  sampling.adaptiveDivs = avoidance == kHigh ? 7 : 5;
  sampling.adaptiveRings = avoidance == kHigh ? 3 : 2;
  sampling.adaptiveDepth = avoidance == kHigh ? 3 : 1;
  throng->crowd.setObstacleAvoidanceParams(0, &sampling);
  dtCrowdAgentParams& agent = throng->agent;
  agent.radius = body[0];
  agent.maxSpeed = body[1];
  agent.maxAcceleration = body[2];
  agent.height = 4.5f * agent.radius;
  agent.collisionQueryRange = 12 * agent.radius;
  agent.pathOptimizationRange = 30 * agent.radius;
  agent.updateFlags = DT_CROWD_ANTICIPATE_TURNS | DT_CROWD_OPTIMIZE_VIS | DT_CROWD_OPTIMIZE_TOPO;
  if (avoidance != kOff) agent.updateFlags |= DT_CROWD_OBSTACLE_AVOIDANCE;
  return throng.release();
}

void throng_free(Throng* throng) { delete throng; }

// Adds an agent with its whole way. The crowd's own queue searches 100 polygons an update, and would leave most of a
// large crowd waiting. False if there is no way that fits.
bool throng_add(Throng* throng, const float* from, const float* to) {
  dtCrowd& crowd = throng->crowd;
  dtCrowdAgent* agent = crowd.getEditableAgent(crowd.addAgent(from, &throng->agent));
  if (!agent) return false;
  const dtQueryFilter* filter = crowd.getFilter(0);
  dtPolyRef way[kLongestWay];
  int count = 0;
  throng->query.findNearestPoly(to, crowd.getQueryHalfExtents(), filter, &agent->targetRef, agent->targetPos);
  throng->query.findPath(agent->corridor.getFirstPoly(), agent->targetRef, agent->npos, agent->targetPos, filter, way,
                         &count, kLongestWay);
  if (count == 0 || way[count - 1] != agent->targetRef) return false;
  agent->corridor.setCorridor(agent->targetPos, way, count);
  agent->targetState = DT_CROWDAGENT_TARGET_VALID;
  return true;
}

void throng_update(Throng* throng, float seconds) { throng->crowd.update(seconds, nullptr); }

void throng_position(Throng* throng, int agent, float* position) {
  dtVcopy(position, throng->crowd.getAgent(agent)->npos);
}

}  // extern "C"
