/* Revision 1 of navbake.h, without its comments. It never changes. */
#ifndef NAVBAKE_H
#define NAVBAKE_H
#include <stdint.h>
#define NAVBAKE_REVISION 1
#define NAVBAKE_MODE_AUTO 0
#define NAVBAKE_MODE_SHORTEST 1
#define NAVBAKE_MODE_ASTAR 2
#define NAVBAKE_FLAG_PARTIAL 1
#define NAVBAKE_FLAG_SMOOTH 2
#define NAVBAKE_FLAG_POLYGONS 4
enum NavbakeStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    NAVBAKE_STATUS_OK = 0,
    NAVBAKE_STATUS_FAILED = 1,
    NAVBAKE_STATUS_NULL = 2,
    NAVBAKE_STATUS_INVALID_ARGUMENT = 3,
    NAVBAKE_STATUS_INVALID_HANDLE = 4,
    NAVBAKE_STATUS_BUSY = 5,
    NAVBAKE_STATUS_BUFFER_TOO_SMALL = 6,
    NAVBAKE_STATUS_UNSUPPORTED = 7,
    NAVBAKE_STATUS_PANIC = 8,
    NAVBAKE_STATUS_FILE_UNREADABLE = 20,
    NAVBAKE_STATUS_FILE_FOREIGN = 21,
    NAVBAKE_STATUS_FILE_TRUNCATED = 22,
    NAVBAKE_STATUS_FILE_DAMAGED = 23,
    NAVBAKE_STATUS_FILE_NEWER = 24,
    NAVBAKE_STATUS_START_OFF_MESH = 40,
    NAVBAKE_STATUS_GOAL_OFF_MESH = 41,
    NAVBAKE_STATUS_UNREACHABLE = 42,
    NAVBAKE_STATUS_BLOCKED = 43,
    NAVBAKE_STATUS_OTHER_MESH = 44,
    NAVBAKE_STATUS_STALE = 45,
    NAVBAKE_STATUS_NO_WORLD = 46,
    NAVBAKE_STATUS_NOT_FOUND = 47,
    NAVBAKE_STATUS_NO_LINK = 48,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeStatus NavbakeStatus;
#else
typedef uint32_t NavbakeStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus
enum NavbakeIndexKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    NAVBAKE_INDEX_KIND_NONE = 0,
    NAVBAKE_INDEX_KIND_LEAN = 1,
    NAVBAKE_INDEX_KIND_FULL = 2,
    NAVBAKE_INDEX_KIND_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeIndexKind NavbakeIndexKind;
#else
typedef uint32_t NavbakeIndexKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus
enum NavbakeEventKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    NAVBAKE_EVENT_KIND_ARRIVED = 0,
    NAVBAKE_EVENT_KIND_CUT_OFF = 1,
    NAVBAKE_EVENT_KIND_ENTERED_LINK = 2,
    NAVBAKE_EVENT_KIND_LEFT_LINK = 3,
    NAVBAKE_EVENT_KIND_DISPLACED = 4,
    NAVBAKE_EVENT_KIND_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeEventKind NavbakeEventKind;
#else
typedef uint32_t NavbakeEventKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus
enum NavbakeState
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    NAVBAKE_STATE_IDLE = 0,
    NAVBAKE_STATE_PLANNING = 1,
    NAVBAKE_STATE_WALKING = 2,
    NAVBAKE_STATE_ON_LINK = 3,
    NAVBAKE_STATE_ARRIVED = 4,
    NAVBAKE_STATE_CUT_OFF = 5,
    NAVBAKE_STATE_STEERED = 6,
    NAVBAKE_STATE_SUSPENDED = 7,
    NAVBAKE_STATE_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeState NavbakeState;
#else
typedef uint32_t NavbakeState;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus
typedef uint32_t NavbakeName;
typedef struct NavbakePosition {
    double x;
    double y;
    double z;
} NavbakePosition;
typedef struct NavbakePolygonId {
    uint64_t first;
    uint64_t second;
} NavbakePolygonId;
typedef struct NavbakePlace {
    struct NavbakePosition position;
    struct NavbakePolygonId polygon;
} NavbakePlace;
typedef struct NavbakeMesh {
    uint64_t id;
} NavbakeMesh;
typedef uint32_t NavbakeBool;
typedef struct NavbakeMeshInfo {
    struct NavbakePosition low;
    struct NavbakePosition high;
    double area;
    double radius;
    uint64_t file_bytes;
    uint64_t memory_bytes;
    uint64_t index_bytes;
    uint32_t polygons;
    uint32_t vertices;
    uint32_t triangles;
    uint32_t islands;
    uint32_t chunks;
    NavbakeIndexKind index;
    NavbakeBool y_down;
    uint32_t reserved;
} NavbakeMeshInfo;
typedef struct NavbakeMarker {
    struct NavbakePosition position;
    NavbakeName name;
    uint32_t reserved;
} NavbakeMarker;
typedef struct NavbakeArea {
    double cost;
    NavbakeName name;
    uint32_t reserved;
} NavbakeArea;
typedef struct NavbakeLink {
    struct NavbakePosition start;
    struct NavbakePosition end;
    double cost;
    NavbakeName name;
    NavbakeBool is_one_way;
} NavbakeLink;
typedef struct NavbakeWorld {
    uint64_t id;
} NavbakeWorld;
typedef struct NavbakePolygonInfo {
    double cost;
    uint32_t index;
    uint32_t island;
    uint32_t floor;
    NavbakeName area;
} NavbakePolygonInfo;
typedef struct NavbakeDoors {
    uint64_t id;
} NavbakeDoors;
typedef struct NavbakeFilter {
    uint64_t id;
} NavbakeFilter;
typedef struct NavbakePath {
    uint64_t id;
} NavbakePath;
typedef struct NavbakePathInfo {
    double length;
    double cost;
    uint32_t points;
    NavbakeBool is_partial;
} NavbakePathInfo;
typedef struct NavbakeStep {
    struct NavbakePosition from;
    struct NavbakePosition to;
    NavbakeName area;
    NavbakeName link;
} NavbakeStep;
typedef struct NavbakeQuery {
    uint64_t id;
} NavbakeQuery;
typedef struct NavbakeSnapshot {
    uint64_t id;
} NavbakeSnapshot;
typedef struct NavbakeOptions {
    uint32_t size;
    uint32_t mode;
    uint32_t flags;
    uint32_t reserved;
    double weight;
    struct NavbakeDoors doors;
    struct NavbakeFilter filter;
    struct NavbakeWorld world;
    struct NavbakeSnapshot snapshot;
} NavbakeOptions;
typedef struct NavbakeReachedPolygon {
    struct NavbakePolygonId polygon;
    double cost;
} NavbakeReachedPolygon;
typedef struct NavbakeVector {
    double x;
    double y;
} NavbakeVector;
typedef struct NavbakeHit {
    struct NavbakePlace place;
    struct NavbakeVector normal;
    double distance;
    NavbakeBool is_hit;
    uint32_t reserved;
} NavbakeHit;
typedef struct NavbakeWall {
    struct NavbakePosition from;
    struct NavbakePosition to;
} NavbakeWall;
typedef struct NavbakeCorridor {
    uint64_t id;
} NavbakeCorridor;
typedef struct NavbakeFlowField {
    uint64_t id;
} NavbakeFlowField;
typedef struct NavbakeFlow {
    struct NavbakeVector direction;
    double distance;
    double cost;
    NavbakeName link;
    uint32_t goal;
} NavbakeFlow;
typedef struct NavbakeSearch {
    uint64_t id;
} NavbakeSearch;
typedef uint64_t NavbakeObstacleId;
typedef struct NavbakeChunk {
    struct NavbakeVector low;
    struct NavbakeVector high;
    uint64_t offset;
    uint64_t length;
    NavbakeName name;
    NavbakeBool is_loaded;
} NavbakeChunk;
typedef struct NavbakeJourney {
    uint64_t id;
} NavbakeJourney;
typedef struct NavbakeCrowd {
    uint64_t id;
} NavbakeCrowd;
typedef uint64_t NavbakeAgentId;
typedef struct NavbakeEvent {
    NavbakeAgentId agent;
    NavbakeEventKind kind;
    NavbakeName link;
} NavbakeEvent;
typedef struct NavbakeCrowdSettings {
    uint32_t size;
    uint32_t search_budget;
    double replan_interval;
} NavbakeCrowdSettings;
typedef uint64_t NavbakeFilterId;
typedef struct NavbakeAgentSettings {
    uint32_t size;
    uint32_t priority;
    double radius;
    double height;
    double max_speed;
    double max_acceleration;
    double stopping_distance;
    double look_ahead;
    double separation;
    NavbakeFilterId filter;
    NavbakeBool manual_links;
    uint32_t reserved;
} NavbakeAgentSettings;
typedef struct NavbakeAgent {
    NavbakeAgentId id;
    struct NavbakePosition position;
    struct NavbakeVector velocity;
    struct NavbakePlace place;
    struct NavbakePosition goal;
    struct NavbakePosition link_from;
    struct NavbakePosition link_to;
    double link_progress;
    double stuck_for;
    uint32_t index;
    NavbakeState state;
    NavbakeName link;
    NavbakeBool has_goal;
    NavbakeBool is_partial;
    uint32_t reserved;
} NavbakeAgent;
typedef struct NavbakeMovingObstacle {
    uint32_t size;
    uint32_t reserved;
    struct NavbakePosition position;
    struct NavbakeVector velocity;
    double radius;
    double height;
} NavbakeMovingObstacle;
typedef uint64_t NavbakeMovingObstacleId;
#ifdef __cplusplus
extern "C" {
#endif // __cplusplus
uint32_t navbake_revision(void);
NavbakeStatus navbake_last_message(char *text, uint32_t capacity, uint32_t *count);
NavbakeStatus navbake_name_from_text(const char *text, NavbakeName *name);
NavbakeStatus navbake_name_text(NavbakeName name, char *text, uint32_t capacity, uint32_t *count);
struct NavbakePlace navbake_at(double x, double y, double z);
NavbakeStatus navbake_mesh_load(const char *file, struct NavbakeMesh *mesh);
NavbakeStatus navbake_mesh_from_bytes(const uint8_t *bytes, uint64_t length, struct NavbakeMesh *mesh);
NavbakeStatus navbake_mesh_destroy(struct NavbakeMesh mesh);
NavbakeStatus navbake_mesh_info(struct NavbakeMesh mesh, struct NavbakeMeshInfo *info, uint32_t size);
NavbakeStatus navbake_mesh_marker(struct NavbakeMesh mesh, const char *name, struct NavbakePosition *position);
NavbakeStatus navbake_mesh_markers(struct NavbakeMesh mesh,
                                   struct NavbakeMarker *markers,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);
NavbakeStatus navbake_mesh_areas(struct NavbakeMesh mesh,
                                 struct NavbakeArea *areas,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);
NavbakeStatus navbake_mesh_links(struct NavbakeMesh mesh,
                                 struct NavbakeLink *links,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);
NavbakeStatus navbake_mesh_doors(struct NavbakeMesh mesh, NavbakeName *names, uint32_t capacity, uint32_t *count);
NavbakeStatus navbake_mesh_floors(struct NavbakeMesh mesh, NavbakeName *names, uint32_t capacity, uint32_t *count);
NavbakeStatus navbake_mesh_polygons(struct NavbakeMesh mesh,
                                    struct NavbakeWorld world,
                                    struct NavbakePolygonId *polygons,
                                    uint32_t capacity,
                                    uint32_t *count);
NavbakeStatus navbake_polygon_info(struct NavbakeMesh mesh,
                                   struct NavbakeWorld world,
                                   struct NavbakePolygonId polygon,
                                   struct NavbakePolygonInfo *info,
                                   uint32_t size);
NavbakeStatus navbake_polygon_vertices(struct NavbakeMesh mesh,
                                       struct NavbakeWorld world,
                                       struct NavbakePolygonId polygon,
                                       struct NavbakePosition *vertices,
                                       uint32_t capacity,
                                       uint32_t *count);
NavbakeStatus navbake_polygon_neighbours(struct NavbakeMesh mesh,
                                         struct NavbakeWorld world,
                                         struct NavbakePolygonId polygon,
                                         struct NavbakePolygonId *neighbours,
                                         uint32_t capacity,
                                         uint32_t *count);
NavbakeStatus navbake_polygon_doors(struct NavbakeMesh mesh,
                                    struct NavbakeWorld world,
                                    struct NavbakePolygonId polygon,
                                    NavbakeName *names,
                                    uint32_t capacity,
                                    uint32_t *count);
NavbakeStatus navbake_doors_create(struct NavbakeMesh mesh, struct NavbakeDoors *doors);
NavbakeStatus navbake_doors_destroy(struct NavbakeDoors doors);
NavbakeStatus navbake_doors_set_closed(struct NavbakeDoors doors, const char *door, NavbakeBool is_closed);
NavbakeStatus navbake_doors_is_closed(struct NavbakeDoors doors, const char *door, NavbakeBool *is_closed);
NavbakeStatus navbake_filter_create(struct NavbakeMesh mesh, struct NavbakeFilter *filter);
NavbakeStatus navbake_filter_destroy(struct NavbakeFilter filter);
NavbakeStatus navbake_filter_set_area_cost(struct NavbakeFilter filter, const char *area, double cost);
NavbakeStatus navbake_filter_forbid_area(struct NavbakeFilter filter, const char *area);
NavbakeStatus navbake_filter_allow_area(struct NavbakeFilter filter, const char *area);
NavbakeStatus navbake_filter_forbid_link(struct NavbakeFilter filter, const char *link);
NavbakeStatus navbake_filter_allow_link(struct NavbakeFilter filter, const char *link);
NavbakeStatus navbake_path_create(struct NavbakePath *path);
NavbakeStatus navbake_path_destroy(struct NavbakePath path);
NavbakeStatus navbake_path_info(struct NavbakePath path, struct NavbakePathInfo *info, uint32_t size);
NavbakeStatus navbake_path_points(struct NavbakePath path,
                                  struct NavbakePosition *points,
                                  uint32_t capacity,
                                  uint32_t *count);
NavbakeStatus navbake_path_steps(struct NavbakePath path,
                                 struct NavbakeStep *steps,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);
NavbakeStatus navbake_path_polygons(struct NavbakePath path,
                                    struct NavbakePolygonId *polygons,
                                    uint32_t capacity,
                                    uint32_t *count);
NavbakeStatus navbake_query_create(struct NavbakeMesh mesh, struct NavbakeQuery *query);
NavbakeStatus navbake_query_destroy(struct NavbakeQuery query);
NavbakeStatus navbake_query_find_path(struct NavbakeQuery query,
                                      struct NavbakePlace from,
                                      struct NavbakePlace to,
                                      const struct NavbakeOptions *options,
                                      struct NavbakePath path);
NavbakeStatus navbake_query_find_cost(struct NavbakeQuery query,
                                      struct NavbakePlace from,
                                      struct NavbakePlace to,
                                      const struct NavbakeOptions *options,
                                      double *cost);
NavbakeStatus navbake_query_is_reachable(struct NavbakeQuery query,
                                         struct NavbakePlace from,
                                         struct NavbakePlace to,
                                         const struct NavbakeOptions *options,
                                         NavbakeBool *is_reachable);
NavbakeStatus navbake_query_find_nearest(struct NavbakeQuery query,
                                         struct NavbakePlace from,
                                         const struct NavbakePlace *goals,
                                         uint32_t goal_count,
                                         const struct NavbakeOptions *options,
                                         uint32_t *nearest,
                                         struct NavbakePath path);
NavbakeStatus navbake_query_cost_table(struct NavbakeQuery query,
                                       const struct NavbakePlace *starts,
                                       uint32_t start_count,
                                       const struct NavbakePlace *goals,
                                       uint32_t goal_count,
                                       const struct NavbakeOptions *options,
                                       double *costs,
                                       uint32_t capacity,
                                       uint32_t *count);
NavbakeStatus navbake_query_polygons_in_range(struct NavbakeQuery query,
                                              struct NavbakePlace from,
                                              double range,
                                              const struct NavbakeOptions *options,
                                              struct NavbakeReachedPolygon *polygons,
                                              uint32_t capacity,
                                              uint32_t *count);
NavbakeStatus navbake_query_locate(struct NavbakeQuery query,
                                   struct NavbakePlace at,
                                   const struct NavbakeOptions *options,
                                   struct NavbakePlace *place);
NavbakeStatus navbake_query_area_at(struct NavbakeQuery query,
                                    struct NavbakePlace at,
                                    const struct NavbakeOptions *options,
                                    NavbakeName *area);
NavbakeStatus navbake_query_nearest_point(struct NavbakeQuery query,
                                          struct NavbakePosition position,
                                          const struct NavbakeOptions *options,
                                          struct NavbakePlace *place);
NavbakeStatus navbake_query_relocate(struct NavbakeQuery query,
                                     struct NavbakePlace at,
                                     double height,
                                     const struct NavbakeOptions *options,
                                     struct NavbakePlace *place);
NavbakeStatus navbake_query_raycast(struct NavbakeQuery query,
                                    struct NavbakePlace from,
                                    struct NavbakePosition to,
                                    const struct NavbakeOptions *options,
                                    struct NavbakeHit *hit,
                                    uint32_t size);
NavbakeStatus navbake_query_can_walk_straight(struct NavbakeQuery query,
                                              struct NavbakePlace from,
                                              struct NavbakePlace to,
                                              const struct NavbakeOptions *options,
                                              NavbakeBool *is_clear);
NavbakeStatus navbake_query_move_along_surface(struct NavbakeQuery query,
                                               struct NavbakePlace from,
                                               struct NavbakePosition to,
                                               const struct NavbakeOptions *options,
                                               struct NavbakePlace *place);
NavbakeStatus navbake_query_nearest_wall(struct NavbakeQuery query,
                                         struct NavbakePlace at,
                                         double range,
                                         const struct NavbakeOptions *options,
                                         struct NavbakeHit *hit,
                                         uint32_t size);
NavbakeStatus navbake_query_walls_in_range(struct NavbakeQuery query,
                                           struct NavbakePlace at,
                                           double range,
                                           const struct NavbakeOptions *options,
                                           struct NavbakeWall *walls,
                                           uint32_t capacity,
                                           uint32_t *count);
NavbakeStatus navbake_query_polygons_in_box(struct NavbakeQuery query,
                                            struct NavbakePosition corner,
                                            struct NavbakePosition opposite,
                                            const struct NavbakeOptions *options,
                                            struct NavbakePolygonId *polygons,
                                            uint32_t capacity,
                                            uint32_t *count);
NavbakeStatus navbake_query_random_point(struct NavbakeQuery query,
                                         uint64_t seed,
                                         const struct NavbakeOptions *options,
                                         struct NavbakePlace *place);
NavbakeStatus navbake_query_random_reachable_point(struct NavbakeQuery query,
                                                   struct NavbakePlace from,
                                                   uint64_t seed,
                                                   const struct NavbakeOptions *options,
                                                   struct NavbakePlace *place);
NavbakeStatus navbake_query_random_point_in_range(struct NavbakeQuery query,
                                                  struct NavbakePlace from,
                                                  double range,
                                                  uint64_t seed,
                                                  const struct NavbakeOptions *options,
                                                  struct NavbakePlace *place);
NavbakeStatus navbake_corridor_create(struct NavbakeQuery query,
                                      struct NavbakePlace from,
                                      struct NavbakePlace to,
                                      const struct NavbakeOptions *options,
                                      struct NavbakeCorridor *corridor);
NavbakeStatus navbake_corridor_from_path(struct NavbakePath path,
                                         const struct NavbakeOptions *options,
                                         struct NavbakeCorridor *corridor);
NavbakeStatus navbake_corridor_destroy(struct NavbakeCorridor corridor);
NavbakeStatus navbake_corridor_reset(struct NavbakeCorridor corridor,
                                     struct NavbakeQuery query,
                                     struct NavbakePlace from,
                                     struct NavbakePlace to,
                                     const struct NavbakeOptions *options);
NavbakeStatus navbake_corridor_replan(struct NavbakeCorridor corridor,
                                      struct NavbakeQuery query,
                                      const struct NavbakeOptions *options);
NavbakeStatus navbake_corridor_adopt(struct NavbakeCorridor corridor,
                                     struct NavbakePath path,
                                     const struct NavbakeOptions *options);
NavbakeStatus navbake_corridor_ends(struct NavbakeCorridor corridor,
                                    struct NavbakePlace *agent,
                                    struct NavbakePlace *goal);
NavbakeStatus navbake_corridor_move_agent(struct NavbakeCorridor corridor,
                                          struct NavbakePosition to,
                                          const struct NavbakeOptions *options,
                                          struct NavbakePlace *place);
NavbakeStatus navbake_corridor_move_goal(struct NavbakeCorridor corridor,
                                         struct NavbakePosition to,
                                         const struct NavbakeOptions *options,
                                         struct NavbakePlace *place);
NavbakeStatus navbake_corridor_take_link(struct NavbakeCorridor corridor,
                                         const struct NavbakeOptions *options,
                                         struct NavbakePlace *place);
NavbakeStatus navbake_corridor_is_blocked(struct NavbakeCorridor corridor,
                                          const struct NavbakeOptions *options,
                                          NavbakeBool *is_blocked);
NavbakeStatus navbake_corridor_path(struct NavbakeCorridor corridor,
                                    struct NavbakeQuery query,
                                    uint32_t corners,
                                    const struct NavbakeOptions *options,
                                    struct NavbakePath path);
NavbakeStatus navbake_flow_field_create(struct NavbakeQuery query,
                                        const struct NavbakePlace *goals,
                                        uint32_t goal_count,
                                        double range,
                                        const struct NavbakeOptions *options,
                                        struct NavbakeFlowField *flow_field);
NavbakeStatus navbake_flow_field_destroy(struct NavbakeFlowField flow_field);
NavbakeStatus navbake_flow_field_rebuild(struct NavbakeFlowField flow_field,
                                         struct NavbakeQuery query,
                                         const struct NavbakePlace *goals,
                                         uint32_t goal_count,
                                         double range,
                                         const struct NavbakeOptions *options);
NavbakeStatus navbake_flow_field_at(struct NavbakeFlowField flow_field,
                                    struct NavbakePlace at,
                                    struct NavbakeFlow *flow,
                                    uint32_t size);
NavbakeStatus navbake_search_create(struct NavbakeMesh mesh, struct NavbakeSearch *search);
NavbakeStatus navbake_search_destroy(struct NavbakeSearch search);
NavbakeStatus navbake_search_start(struct NavbakeSearch search,
                                   struct NavbakePlace from,
                                   struct NavbakePlace to,
                                   const struct NavbakeOptions *options);
NavbakeStatus navbake_search_advance(struct NavbakeSearch search, uint32_t budget, NavbakeBool *is_done);
NavbakeStatus navbake_search_path(struct NavbakeSearch search, struct NavbakePath path);
NavbakeStatus navbake_world_create(struct NavbakeMesh mesh, struct NavbakeWorld *world);
NavbakeStatus navbake_world_open(const char *file, struct NavbakeWorld *world);
NavbakeStatus navbake_world_from_bytes(const uint8_t *bytes, uint64_t length, struct NavbakeWorld *world);
NavbakeStatus navbake_world_destroy(struct NavbakeWorld world);
NavbakeStatus navbake_world_mesh(struct NavbakeWorld world, struct NavbakeMesh *mesh);
NavbakeStatus navbake_world_version(struct NavbakeWorld world, uint64_t *version);
NavbakeStatus navbake_world_add_circle(struct NavbakeWorld world,
                                       struct NavbakePosition centre,
                                       double radius,
                                       NavbakeObstacleId *obstacle);
NavbakeStatus navbake_world_add_oriented_box(struct NavbakeWorld world,
                                             struct NavbakePosition centre,
                                             struct NavbakeVector sides,
                                             double radians,
                                             NavbakeObstacleId *obstacle);
NavbakeStatus navbake_world_add_convex_hull(struct NavbakeWorld world,
                                            const struct NavbakePosition *points,
                                            uint32_t point_count,
                                            NavbakeObstacleId *obstacle);
NavbakeStatus navbake_world_move_circle(struct NavbakeWorld world,
                                        NavbakeObstacleId obstacle,
                                        struct NavbakePosition centre,
                                        double radius);
NavbakeStatus navbake_world_move_oriented_box(struct NavbakeWorld world,
                                              NavbakeObstacleId obstacle,
                                              struct NavbakePosition centre,
                                              struct NavbakeVector sides,
                                              double radians);
NavbakeStatus navbake_world_move_convex_hull(struct NavbakeWorld world,
                                             NavbakeObstacleId obstacle,
                                             const struct NavbakePosition *points,
                                             uint32_t point_count);
NavbakeStatus navbake_world_remove_obstacle(struct NavbakeWorld world, NavbakeObstacleId obstacle);
NavbakeStatus navbake_world_chunks(struct NavbakeWorld world,
                                   struct NavbakeChunk *chunks,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);
NavbakeStatus navbake_world_find_chunk(struct NavbakeWorld world, const char *name, uint32_t *chunk);
NavbakeStatus navbake_world_load_chunk(struct NavbakeWorld world, uint32_t chunk);
NavbakeStatus navbake_world_load_chunk_bytes(struct NavbakeWorld world,
                                             uint32_t chunk,
                                             const uint8_t *bytes,
                                             uint64_t length);
NavbakeStatus navbake_world_unload_chunk(struct NavbakeWorld world, uint32_t chunk);
NavbakeStatus navbake_journey_create(struct NavbakeQuery query,
                                     struct NavbakePlace from,
                                     struct NavbakePosition to,
                                     const struct NavbakeOptions *options,
                                     struct NavbakeJourney *journey);
NavbakeStatus navbake_journey_destroy(struct NavbakeJourney journey);
NavbakeStatus navbake_journey_chunks(struct NavbakeJourney journey,
                                     uint32_t *chunks,
                                     uint32_t capacity,
                                     uint32_t *count);
NavbakeStatus navbake_journey_estimated_cost(struct NavbakeJourney journey, double *cost);
NavbakeStatus navbake_journey_path(struct NavbakeJourney journey,
                                   struct NavbakeQuery query,
                                   struct NavbakePlace from,
                                   const struct NavbakeOptions *options,
                                   struct NavbakePath path);
NavbakeStatus navbake_snapshot_create(struct NavbakeWorld world, struct NavbakeSnapshot *snapshot);
NavbakeStatus navbake_snapshot_destroy(struct NavbakeSnapshot snapshot);
NavbakeStatus navbake_crowd_create(struct NavbakeMesh mesh, struct NavbakeCrowd *crowd);
NavbakeStatus navbake_crowd_destroy(struct NavbakeCrowd crowd);
NavbakeStatus navbake_crowd_update(struct NavbakeCrowd crowd, double seconds, const struct NavbakeOptions *options);
NavbakeStatus navbake_crowd_events(struct NavbakeCrowd crowd,
                                   struct NavbakeEvent *events,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);
NavbakeStatus navbake_crowd_settings(struct NavbakeCrowd crowd, struct NavbakeCrowdSettings *settings, uint32_t size);
NavbakeStatus navbake_crowd_set_settings(struct NavbakeCrowd crowd, const struct NavbakeCrowdSettings *settings);
NavbakeStatus navbake_crowd_add_filter(struct NavbakeCrowd crowd, struct NavbakeFilter filter, NavbakeFilterId *id);
NavbakeStatus navbake_crowd_set_filter(struct NavbakeCrowd crowd, NavbakeFilterId id, struct NavbakeFilter filter);
NavbakeStatus navbake_agent_settings_init(double radius,
                                          double max_speed,
                                          struct NavbakeAgentSettings *settings,
                                          uint32_t size);
NavbakeStatus navbake_crowd_add_agent(struct NavbakeCrowd crowd,
                                      struct NavbakePlace at,
                                      const struct NavbakeAgentSettings *settings,
                                      const struct NavbakeOptions *options,
                                      NavbakeAgentId *agent);
NavbakeStatus navbake_crowd_remove_agent(struct NavbakeCrowd crowd, NavbakeAgentId agent);
NavbakeStatus navbake_crowd_agent(struct NavbakeCrowd crowd,
                                  NavbakeAgentId agent,
                                  struct NavbakeAgent *found,
                                  uint32_t size);
NavbakeStatus navbake_crowd_agents(struct NavbakeCrowd crowd,
                                   struct NavbakeAgent *agents,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);
NavbakeStatus navbake_crowd_agent_path(struct NavbakeCrowd crowd,
                                       NavbakeAgentId agent,
                                       struct NavbakeQuery query,
                                       uint32_t corners,
                                       const struct NavbakeOptions *options,
                                       struct NavbakePath path);
NavbakeStatus navbake_crowd_agent_settings(struct NavbakeCrowd crowd,
                                           NavbakeAgentId agent,
                                           struct NavbakeAgentSettings *settings,
                                           uint32_t size);
NavbakeStatus navbake_crowd_set_agent_settings(struct NavbakeCrowd crowd,
                                               NavbakeAgentId agent,
                                               const struct NavbakeAgentSettings *settings);
NavbakeStatus navbake_crowd_set_goal(struct NavbakeCrowd crowd, NavbakeAgentId agent, struct NavbakePosition goal);
NavbakeStatus navbake_crowd_set_velocity(struct NavbakeCrowd crowd,
                                         NavbakeAgentId agent,
                                         struct NavbakeVector velocity);
NavbakeStatus navbake_crowd_stop(struct NavbakeCrowd crowd, NavbakeAgentId agent);
NavbakeStatus navbake_crowd_teleport(struct NavbakeCrowd crowd,
                                     NavbakeAgentId agent,
                                     struct NavbakePlace to,
                                     const struct NavbakeOptions *options);
NavbakeStatus navbake_crowd_finish_link(struct NavbakeCrowd crowd, NavbakeAgentId agent);
NavbakeStatus navbake_crowd_add_moving_obstacle(struct NavbakeCrowd crowd,
                                                const struct NavbakeMovingObstacle *obstacle,
                                                NavbakeMovingObstacleId *id);
NavbakeStatus navbake_crowd_moving_obstacle(struct NavbakeCrowd crowd,
                                            NavbakeMovingObstacleId id,
                                            struct NavbakeMovingObstacle *obstacle,
                                            uint32_t size);
NavbakeStatus navbake_crowd_set_moving_obstacle(struct NavbakeCrowd crowd,
                                                NavbakeMovingObstacleId id,
                                                const struct NavbakeMovingObstacle *obstacle);
NavbakeStatus navbake_crowd_remove_moving_obstacle(struct NavbakeCrowd crowd, NavbakeMovingObstacleId id);
#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
#endif  /* NAVBAKE_H */
