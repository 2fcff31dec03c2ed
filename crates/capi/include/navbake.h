/* navbake's C interface. Generated from crates/capi/src; its guide is docs/c.md.
 *
 * Status   A call that can fail gives a NavbakeStatus, and navbake_last_message then tells why. It leaves its outputs
 *          as they were, except that a new handle is null and a short buffer has what fits.
 * Handles  A handle is a number, and 0 is null. A destroyed one is refused for ever. Destroying null does nothing.
 * Lists    (items, capacity, count): `count` is set to the whole list's length. Give NULL and 0 only to count.
 *          Text is such a list of UTF-8 bytes, with its final zero.
 * Sizes    A `size` or `item_size` is the sizeof of the struct, so that later revisions can add fields.
 * Pointers None is kept after a call. Only `options` and an empty list may be null.
 * Threads  Any thread may use any object. Calls that only read one may overlap; a call that changes it must be
 *          alone, or one of the two gives NAVBAKE_STATUS_BUSY.
 * Units    Lengths and costs are in the level's own units, and times in seconds.
 */

#ifndef NAVBAKE_H
#define NAVBAKE_H

#include <stdint.h>

// The revision of this interface. A later one only adds to it.
#define NAVBAKE_REVISION 2

// The cheapest path. It is exact where no cost, link or closed door bears on it.
#define NAVBAKE_MODE_AUTO 0

// The exact shortest walk. It ignores costs and links; closed doors and forbidden areas still block.
#define NAVBAKE_MODE_SHORTEST 1

// A* and the funnel. It needs no index, but may pass an obstacle on the longer side.
#define NAVBAKE_MODE_ASTAR 2

// A goal that is unreachable or off the mesh gives the path to the nearest reachable point.
#define NAVBAKE_FLAG_PARTIAL 1

// A path curves through its corners, in many short steps.
#define NAVBAKE_FLAG_SMOOTH 2

// A path lists the polygons that it crosses.
#define NAVBAKE_FLAG_POLYGONS 4

// A formation that is as round as the group's number allows.
#define NAVBAKE_FORMATION_CLUSTER 0

// Rows of `files` abreast.
#define NAVBAKE_FORMATION_RANKS 1

// A triangle with its tip forward.
#define NAVBAKE_FORMATION_WEDGE 2

// How a call went. Later revisions may add codes: take any that you do not know as a failure.
enum NavbakeStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It worked.
    NAVBAKE_STATUS_OK = 0,
    // A failure with no code of its own. The message tells.
    NAVBAKE_STATUS_FAILED = 1,
    // A pointer or a handle that is needed is null.
    NAVBAKE_STATUS_NULL = 2,
    // A number is NaN or out of its range, a size is wrong, or a string is not UTF-8.
    NAVBAKE_STATUS_INVALID_ARGUMENT = 3,
    // The handle was destroyed, or is of another type.
    NAVBAKE_STATUS_INVALID_HANDLE = 4,
    // Another thread is using the object, and one of the two calls changes it.
    NAVBAKE_STATUS_BUSY = 5,
    // The buffer holds only the first part of the answer. The count tells how much there is.
    NAVBAKE_STATUS_BUFFER_TOO_SMALL = 6,
    // A mode, a flag or a field is from a later revision than this library.
    NAVBAKE_STATUS_UNSUPPORTED = 7,
    // A bug in navbake. Objects that the call was changing can only be destroyed.
    NAVBAKE_STATUS_PANIC = 8,
    // The file cannot be read.
    NAVBAKE_STATUS_FILE_UNREADABLE = 20,
    // It is not a baked navmesh.
    NAVBAKE_STATUS_FILE_FOREIGN = 21,
    // It is cut short.
    NAVBAKE_STATUS_FILE_TRUNCATED = 22,
    // Its checksum or its contents are wrong.
    NAVBAKE_STATUS_FILE_DAMAGED = 23,
    // A later version of navbake wrote it.
    NAVBAKE_STATUS_FILE_NEWER = 24,
    // The start, or the only position given, is off the mesh.
    NAVBAKE_STATUS_START_OFF_MESH = 40,
    // The goal is off the mesh.
    NAVBAKE_STATUS_GOAL_OFF_MESH = 41,
    // Both ends are on the mesh, and no way joins them.
    NAVBAKE_STATUS_UNREACHABLE = 42,
    // The corridor is blocked, and has to be planned again.
    NAVBAKE_STATUS_BLOCKED = 43,
    // The arguments were made for different meshes.
    NAVBAKE_STATUS_OTHER_MESH = 44,
    // The agent, edit or polygon is gone, or the world has changed under a search or a flow field.
    NAVBAKE_STATUS_STALE = 45,
    // The mesh is that of a world of chunks, and the options do not give the world.
    NAVBAKE_STATUS_NO_WORLD = 46,
    // Nothing has that name or number.
    NAVBAKE_STATUS_NOT_FOUND = 47,
    // The agent is not on a link, or no link lies ahead of it.
    NAVBAKE_STATUS_NO_LINK = 48,
    // The file lacks the level's true walls, which lines of sight and added ground need. Bake it again.
    NAVBAKE_STATUS_NO_WALLS = 49,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeStatus NavbakeStatus;
#else
typedef uint32_t NavbakeStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a file holds to speed up exact paths.
enum NavbakeIndexKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Nothing: each path is searched for.
    NAVBAKE_INDEX_KIND_NONE = 0,
    // Landmarks that steer the search.
    NAVBAKE_INDEX_KIND_LEAN = 1,
    // Hub labels too, which replace the search.
    NAVBAKE_INDEX_KIND_FULL = 2,
    // A kind with no code in this revision.
    NAVBAKE_INDEX_KIND_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeIndexKind NavbakeIndexKind;
#else
typedef uint32_t NavbakeIndexKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a hit met.
enum NavbakeBlocker
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // There is no hit.
    NAVBAKE_BLOCKER_NONE = 0,
    // The edge of the level's ground, or of added ground.
    NAVBAKE_BLOCKER_WALL = 1,
    // A closed door.
    NAVBAKE_BLOCKER_DOOR = 2,
    // One of the world's obstacles.
    NAVBAKE_BLOCKER_OBSTACLE = 3,
    // An area that the filter forbids.
    NAVBAKE_BLOCKER_AREA = 4,
    // A kind with no code in this revision.
    NAVBAKE_BLOCKER_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeBlocker NavbakeBlocker;
#else
typedef uint32_t NavbakeBlocker;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What can happen to an agent. Pass over any kind that you do not know.
enum NavbakeEventKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It became `NAVBAKE_STATE_ARRIVED`.
    NAVBAKE_EVENT_KIND_ARRIVED = 0,
    // It became `NAVBAKE_STATE_CUT_OFF`.
    NAVBAKE_EVENT_KIND_CUT_OFF = 1,
    // It set out over a link.
    NAVBAKE_EVENT_KIND_ENTERED_LINK = 2,
    // It landed at the link's far end.
    NAVBAKE_EVENT_KIND_LEFT_LINK = 3,
    // It lost the ground under it, and was put on the nearest that is open.
    NAVBAKE_EVENT_KIND_DISPLACED = 4,
    // A kind with no code in this revision.
    NAVBAKE_EVENT_KIND_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeEventKind NavbakeEventKind;
#else
typedef uint32_t NavbakeEventKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What an agent is doing, or why it is not moving. Later revisions may add states.
enum NavbakeState
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It has no goal.
    NAVBAKE_STATE_IDLE = 0,
    // It waits for its path, and meanwhile keeps to its old one.
    NAVBAKE_STATE_PLANNING = 1,
    // It follows its path.
    NAVBAKE_STATE_WALKING = 2,
    // It is crossing a link.
    NAVBAKE_STATE_ON_LINK = 3,
    // It has reached its goal, or those who already stand on it.
    NAVBAKE_STATE_ARRIVED = 4,
    // It is as near as it can get to a goal that no way leads to.
    NAVBAKE_STATE_CUT_OFF = 5,
    // It keeps to the game's velocity.
    NAVBAKE_STATE_STEERED = 6,
    // It has no ground, as when its chunk is not loaded.
    NAVBAKE_STATE_SUSPENDED = 7,
    // A state with no code in this revision.
    NAVBAKE_STATE_OTHER = 255,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum NavbakeState NavbakeState;
#else
typedef uint32_t NavbakeState;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The name of an area, a link, a door, a marker, a floor or a chunk. The same text has the same number in every mesh
// until the process ends. 0 is none.
typedef uint32_t NavbakeName;

// A point in the level's own coordinates. X and Y span the ground, and Z is height.
typedef struct NavbakePosition {
    double x;
    double y;
    double z;
} NavbakePosition;

// A polygon. All zeros is none. Copy and compare it, but read nothing into its bits and do not save them.
typedef struct NavbakePolygonId {
    uint64_t first;
    uint64_t second;
} NavbakePolygonId;

// A position, with its polygon if that is known, as it is in every answer. Give an agent's place back to the next
// query: that saves the look-up, and keeps the agent on its own floor. The polygon is only tried first, so the
// position may be changed.
typedef struct NavbakePlace {
    struct NavbakePosition position;
    struct NavbakePolygonId polygon;
} NavbakePlace;

// A baked level. It never changes. What is made from it keeps it alive, so objects may be destroyed in any order.
typedef struct NavbakeMesh {
    uint64_t id;
} NavbakeMesh;

// 0 or 1 in an answer. In an argument, anything but 0 is true.
typedef uint32_t NavbakeBool;

// Counts and sizes of a mesh.
typedef struct NavbakeMeshInfo {
    // The least coordinates of any vertex.
    struct NavbakePosition low;
    // The greatest.
    struct NavbakePosition high;
    // On the ground plane.
    double area;
    // How far the agent reaches from its reference point.
    double radius;
    // The length of the file.
    uint64_t file_bytes;
    // The memory that it takes, the index included.
    uint64_t memory_bytes;
    // The memory that the index takes.
    uint64_t index_bytes;
    uint32_t polygons;
    uint32_t vertices;
    // Before merging.
    uint32_t triangles;
    // Pieces of ground that can be walked through, with all doors open and no links.
    uint32_t islands;
    // The chunks that it was baked in, or 0.
    uint32_t chunks;
    NavbakeIndexKind index;
    // Whether the level's editor draws Y down the screen.
    NavbakeBool y_down;
    uint32_t reserved;
} NavbakeMeshInfo;

// A place that the designer named. It may be off the mesh.
typedef struct NavbakeMarker {
    struct NavbakePosition position;
    NavbakeName name;
    uint32_t reserved;
} NavbakeMarker;

// A kind of ground, such as mud.
typedef struct NavbakeArea {
    // What the level multiplies distance by here.
    double cost;
    NavbakeName name;
    uint32_t reserved;
} NavbakeArea;

// A way that is not walked: a jump, a ladder or a teleporter.
typedef struct NavbakeLink {
    struct NavbakePosition start;
    struct NavbakePosition end;
    // Its whole cost, in the level's units.
    double cost;
    NavbakeName name;
    NavbakeBool is_one_way;
} NavbakeLink;

// A size of agent, which has ground of its own.
typedef struct NavbakeSize {
    // How far the agent reaches from its reference point.
    double radius;
    // That of a file's only size may have an empty text.
    NavbakeName name;
    uint32_t reserved;
} NavbakeSize;

// A mesh as it is now in one game: with obstacles carved out and, if it has chunks, only some of those loaded.
typedef struct NavbakeWorld {
    uint64_t id;
} NavbakeWorld;

// What a polygon is part of.
typedef struct NavbakePolygonInfo {
    // What the level multiplies distance by here.
    double cost;
    // A small number for the game's own tables.
    uint32_t index;
    // Its island, from 0. A world does not count islands anew.
    uint32_t island;
    // Its place among `navbake_mesh_floors`.
    uint32_t floor;
    // The area that it lies in, or 0.
    NavbakeName area;
} NavbakePolygonInfo;

// The state of a mesh's doors in one game.
typedef struct NavbakeDoors {
    uint64_t id;
} NavbakeDoors;

// One kind of character's view of a mesh's areas and links.
typedef struct NavbakeFilter {
    uint64_t id;
} NavbakeFilter;

// Holds the last path that was put in it, and reuses its memory for the next.
typedef struct NavbakePath {
    uint64_t id;
} NavbakePath;

// The measures of a path, in the level's units.
typedef struct NavbakePathInfo {
    // On the ground plane, links included.
    double length;
    // Each step's length times its area's cost, plus the links' costs.
    double cost;
    // Two or more, or 0 before any path was put in it.
    uint32_t points;
    // Whether it stops short of the goal.
    NavbakeBool is_partial;
    // The length of the points in three dimensions.
    double surface_length;
} NavbakePathInfo;

// The part of a path between two of its points.
typedef struct NavbakeStep {
    struct NavbakePosition from;
    struct NavbakePosition to;
    // The area that it crosses on foot, or 0.
    NavbakeName area;
    // The link that it takes, or 0.
    NavbakeName link;
} NavbakeStep;

// The memory for searches of one mesh. Every call changes it, so keep one for each thread.
typedef struct NavbakeQuery {
    uint64_t id;
} NavbakeQuery;

// A world as it was at one moment. Any thread may search it while the world changes, and a search or flow field of it
// never goes stale.
typedef struct NavbakeSnapshot {
    uint64_t id;
} NavbakeSnapshot;

// What a query heeds. Zero is every field's default, and a null pointer is all the defaults.
typedef struct NavbakeOptions {
    // The size of this struct, in bytes.
    uint32_t size;
    // One of `NAVBAKE_MODE_*`.
    uint32_t mode;
    // Any of `NAVBAKE_FLAG_*`.
    uint32_t flags;
    // Must be 0.
    uint32_t reserved;
    // From 1 to 1,000: a faster search, whose answer costs at most so many times as much. 0 is 1.
    double weight;
    // Closed doors block.
    struct NavbakeDoors doors;
    // One character's costs, and what it may not use.
    struct NavbakeFilter filter;
    // The edits, and the chunks that are loaded.
    struct NavbakeWorld world;
    // Unless it is null, this stands in for the world.
    struct NavbakeSnapshot snapshot;
    // A mesh from `navbake_mesh_size`, which names the size of agent. The default is that of the query's own mesh.
    struct NavbakeMesh agent_size;
} NavbakeOptions;

// A polygon, with the least cost of a path to any of its points. This struct never changes.
typedef struct NavbakeReachedPolygon {
    struct NavbakePolygonId polygon;
    double cost;
} NavbakeReachedPolygon;

// A direction, a velocity or a size on the ground plane.
typedef struct NavbakeVector {
    double x;
    double y;
} NavbakeVector;

// A point on the edge of open ground. With no hit, it is all zeros.
typedef struct NavbakeHit {
    struct NavbakePlace place;
    // Out of the wall, of length 1.
    struct NavbakeVector normal;
    // From the position asked about, on the ground plane.
    double distance;
    NavbakeBool is_hit;
    uint32_t reserved;
    NavbakeBlocker blocker;
    // The door that it met, or 0.
    NavbakeName door;
    // The `NavbakeEditId` of the obstacle that it met, or 0.
    uint64_t edit;
} NavbakeHit;

// An edge of open ground, which is on its left. This struct never changes.
typedef struct NavbakeWall {
    struct NavbakePosition from;
    struct NavbakePosition to;
} NavbakeWall;

// The polygons and links between an agent and its goal. It mends itself as either end moves, with no search.
typedef struct NavbakeCorridor {
    uint64_t id;
} NavbakeCorridor;

// The way to the nearest of some goals from everywhere. It keeps the doors and filter that it was built with, and is
// stale from a change of its world until it is repaired.
typedef struct NavbakeFlowField {
    uint64_t id;
} NavbakeFlowField;

// What a flow field says at one point.
typedef struct NavbakeFlow {
    // Which way to go, of length 1. It is zero at a goal, and at the start of `link`.
    struct NavbakeVector direction;
    // How far to go that way before the next bend.
    double distance;
    // What the rest of the way costs.
    double cost;
    // The link to take at that bend, or 0.
    NavbakeName link;
    // Which goal the way leads to, from 0.
    uint32_t goal;
} NavbakeFlow;

// A search that does a bounded amount of work at a time. It heeds the doors and filter as they were when it started,
// and is stale once its world changes.
typedef struct NavbakeSearch {
    uint64_t id;
} NavbakeSearch;

// An obstacle of one world. It is never 0, and never given out twice, so it means nothing to a saved world. One that
// has to, or that a hit should name, is added with `navbake_world_add_obstacle`.
typedef uint64_t NavbakeObstacleId;

// A shape on the ground plane, at a height. A world copies it, so one serves many edits.
typedef struct NavbakeOutline {
    uint64_t id;
} NavbakeOutline;

// An obstacle, area, link, platform or piece of added ground. Each world counts these up from 1, and a restored world
// has the same, so they may be kept in a saved game.
typedef uint64_t NavbakeEditId;

// A link to add to a world. Zero is the default of every field after its ends.
typedef struct NavbakeLinkSettings {
    // The size of this struct, in bytes.
    uint32_t size;
    // Must be 0.
    uint32_t reserved;
    // Each end is moved onto the mesh as a query's would be. The link cannot be taken while one is off the mesh.
    struct NavbakePosition start;
    struct NavbakePosition end;
    // Its whole cost, if `has_cost` is true. Otherwise it costs its length.
    double cost;
    NavbakeBool has_cost;
    NavbakeBool is_one_way;
    // A bit for each size that may take it, the first size's lowest. 0 is all.
    uint64_t agent_sizes;
} NavbakeLinkSettings;

// Where a platform is. This struct never changes.
typedef struct NavbakePose {
    // Of the origin of its own level.
    struct NavbakePosition position;
    // By which it is turned about that, from X toward Y.
    double radians;
} NavbakePose;

// A part of a world that is loaded as one. Calls name it by its place among `navbake_world_chunks`.
typedef struct NavbakeChunk {
    // The least X and Y of its polygons.
    struct NavbakeVector low;
    // The greatest.
    struct NavbakeVector high;
    // Where its bytes start in the file.
    uint64_t offset;
    // How many they are.
    uint64_t length;
    NavbakeName name;
    NavbakeBool is_loaded;
} NavbakeChunk;

// The way to a goal that may lie beyond chunks which are not loaded.
typedef struct NavbakeJourney {
    uint64_t id;
} NavbakeJourney;

// Agents and moving obstacles on one mesh. It owns their positions.
typedef struct NavbakeCrowd {
    uint64_t id;
} NavbakeCrowd;

// An agent. It is never 0, its crowd never gives it out twice, and another crowd refuses it.
typedef uint64_t NavbakeAgentId;

// Something that happened to an agent in the last update.
typedef struct NavbakeEvent {
    NavbakeAgentId agent;
    NavbakeEventKind kind;
    // The link that it entered or left, or 0.
    NavbakeName link;
} NavbakeEvent;

// How much a crowd plans, and on how many threads it runs. Start from `navbake_crowd_settings`.
typedef struct NavbakeCrowdSettings {
    // The size of this struct, in bytes.
    uint32_t size;
    // The polygons that one update may search, from 64.
    uint32_t search_budget;
    // The seconds after which a walking agent looks for a better way, from 0.1. It may be infinite.
    double replan_interval;
    // The most threads that an update runs on, up to 256; 0 counts as 1. Any number gives the same run.
    uint32_t threads;
    // Must be 0.
    uint32_t reserved;
} NavbakeCrowdSettings;

// A filter that a crowd keeps. It is never 0.
typedef uint64_t NavbakeFilterId;

// An agent's body and manners. Start from `navbake_agent_settings_init`.
typedef struct NavbakeAgentSettings {
    // The size of this struct, in bytes.
    uint32_t size;
    // From 0 to 255. Agents of a lower one make way for it.
    uint32_t priority;
    // Its size among other agents. Its distance from walls is that of `agent_size`.
    double radius;
    // Two agents ignore each other if one's feet are above the other's head.
    double height;
    // Units a second. At 0 it stands fast, and others go round.
    double max_speed;
    // Units a second squared.
    double max_acceleration;
    // How far short of its goal it stops.
    double stopping_distance;
    // How many seconds ahead it avoids collisions, from 0.1 to 10.
    double look_ahead;
    // How strongly it keeps room round itself as it walks, from 0 to 10.
    double separation;
    // An id from `navbake_crowd_add_filter`, or 0 for the filter of the update's options.
    NavbakeFilterId filter;
    // Whether it waits on each link until `navbake_crowd_finish_link`.
    NavbakeBool manual_links;
    // Must be 0.
    uint32_t reserved;
    // Whether its speed in an area is `max_speed` divided by what that costs it.
    NavbakeBool slowed_by_cost;
    // The name of the baked size whose ground it walks, from `navbake_mesh_sizes`, or 0 for that of the update's options.
    NavbakeName agent_size;
} NavbakeAgentSettings;

// An agent, as the last update left it.
typedef struct NavbakeAgent {
    NavbakeAgentId id;
    // Where to draw it.
    struct NavbakePosition position;
    // Units a second.
    struct NavbakeVector velocity;
    // What to give to queries. On a link, that is where it left the ground.
    struct NavbakePlace place;
    // As it was given, if `has_goal`.
    struct NavbakePosition goal;
    // On a link, where it left the ground.
    struct NavbakePosition link_from;
    // On a link, where it will land.
    struct NavbakePosition link_to;
    // On a link, from 0 to 1. It stays 0 with `manual_links`.
    double link_progress;
    // For how many seconds it has been walking without getting anywhere.
    double stuck_for;
    // A small number for the game's own tables. After a removal it is given out again.
    uint32_t index;
    NavbakeState state;
    // The link that it is on, or 0.
    NavbakeName link;
    NavbakeBool has_goal;
    // Whether its path stops short of its goal.
    NavbakeBool is_partial;
    uint32_t reserved;
} NavbakeAgent;

// Where a group goes, and in what shape. Zero is the default of every field after `size`.
typedef struct NavbakeGroupOrder {
    // The size of this struct, in bytes.
    uint32_t size;
    // One of `NAVBAKE_FORMATION_`.
    uint32_t formation;
    // Where the middle of the formation stops.
    struct NavbakePosition goal;
    // The direction in which it faces when it stops, or zero for the one in which it came.
    struct NavbakeVector facing;
    // From one place to the next, in widths of the widest member, from 1.2 to 100; or 0 for 1.5.
    double spacing;
    // For ranks, how many stand abreast, from 1.
    uint32_t files;
    // Must be 0.
    uint32_t reserved;
} NavbakeGroupOrder;

// A vertical cylinder that agents keep clear of. Paths take no account of it. Each update moves it by its velocity.
typedef struct NavbakeMovingObstacle {
    // The size of this struct, in bytes.
    uint32_t size;
    // Must be 0.
    uint32_t reserved;
    // The middle of its base.
    struct NavbakePosition position;
    // Units a second.
    struct NavbakeVector velocity;
    double radius;
    // 0 is 4.5 radii.
    double height;
} NavbakeMovingObstacle;

// A moving obstacle. It is never 0, its crowd never gives it out twice, and another crowd refuses it.
typedef uint64_t NavbakeMovingObstacleId;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's `NAVBAKE_REVISION`. It serves a program built with that revision's header, or an earlier one.
uint32_t navbake_revision(void);

// What went wrong in this thread's last call that failed, and what to do. This call never replaces that message.
NavbakeStatus navbake_last_message(char *text, uint32_t capacity, uint32_t *count);

// The number for a text, to compare with those in answers.
NavbakeStatus navbake_name_from_text(const char *text, NavbakeName *name);

// The text of a name. That of 0 is empty.
NavbakeStatus navbake_name_text(NavbakeName name, char *text, uint32_t capacity, uint32_t *count);

// The place at a position, with no polygon.
struct NavbakePlace navbake_at(double x, double y, double z);

// Loads and validates a file that `navbake bake` wrote. A file of chunks is loaded whole.
NavbakeStatus navbake_mesh_load(const char *file, struct NavbakeMesh *mesh);

// As `navbake_mesh_load`, from the file's bytes. They are not kept.
NavbakeStatus navbake_mesh_from_bytes(const uint8_t *bytes, uint64_t length, struct NavbakeMesh *mesh);

// Frees a mesh, once nothing that was made from it is left.
NavbakeStatus navbake_mesh_destroy(struct NavbakeMesh mesh);

// Counts and sizes.
NavbakeStatus navbake_mesh_info(struct NavbakeMesh mesh, struct NavbakeMeshInfo *info, uint32_t size);

// Where the designer put the marker of this name.
NavbakeStatus navbake_mesh_marker(struct NavbakeMesh mesh, const char *name, struct NavbakePosition *position);

// Every marker, in the level's order.
NavbakeStatus navbake_mesh_markers(struct NavbakeMesh mesh,
                                   struct NavbakeMarker *markers,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);

// Every area. One name appears more than once only if the level gives it several costs.
NavbakeStatus navbake_mesh_areas(struct NavbakeMesh mesh,
                                 struct NavbakeArea *areas,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);

// Every link whose ends are on the mesh.
NavbakeStatus navbake_mesh_links(struct NavbakeMesh mesh,
                                 struct NavbakeLink *links,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);

// The name of every door.
NavbakeStatus navbake_mesh_doors(struct NavbakeMesh mesh, NavbakeName *names, uint32_t capacity, uint32_t *count);

// The name of every floor, in the level's order. That of the shapes which name none has an empty text.
NavbakeStatus navbake_mesh_floors(struct NavbakeMesh mesh, NavbakeName *names, uint32_t capacity, uint32_t *count);

// Every size in the file. There is at least one, and a mesh that has just been loaded shows the first.
NavbakeStatus navbake_mesh_sizes(struct NavbakeMesh mesh,
                                 struct NavbakeSize *sizes,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);

// A new handle of the same file, to be destroyed, which shows the size of this name. Give it as `agent_size` in the
// options, or make queries from it. It copies nothing.
NavbakeStatus navbake_mesh_size(struct NavbakeMesh mesh, const char *name, struct NavbakeMesh *sized);

// The same for the smallest size whose body covers a disc of this radius.
NavbakeStatus navbake_mesh_size_holding(struct NavbakeMesh mesh, double radius, struct NavbakeMesh *sized);

// Every polygon of a mesh or, unless `world` is null, every one that there is now in that world of it.
NavbakeStatus navbake_mesh_polygons(struct NavbakeMesh mesh,
                                    struct NavbakeWorld world,
                                    struct NavbakePolygonId *polygons,
                                    uint32_t capacity,
                                    uint32_t *count);

// What a polygon is part of. `world` may be null.
NavbakeStatus navbake_polygon_info(struct NavbakeMesh mesh,
                                   struct NavbakeWorld world,
                                   struct NavbakePolygonId polygon,
                                   struct NavbakePolygonInfo *info,
                                   uint32_t size);

// A polygon's corners, which are convex and run from X toward Y. In a 3D scene they need not lie in one plane. `world`
// may be null.
NavbakeStatus navbake_polygon_vertices(struct NavbakeMesh mesh,
                                       struct NavbakeWorld world,
                                       struct NavbakePolygonId polygon,
                                       struct NavbakePosition *vertices,
                                       uint32_t capacity,
                                       uint32_t *count);

// Triangles that cover a polygon and follow the ground, as three positions each. `world` may be null.
NavbakeStatus navbake_polygon_triangles(struct NavbakeMesh mesh,
                                        struct NavbakeWorld world,
                                        struct NavbakePolygonId polygon,
                                        struct NavbakePosition *corners,
                                        uint32_t capacity,
                                        uint32_t *count);

// What lies across the edge from each corner to the next: a polygon, or zeros for a wall. `world` may be null.
NavbakeStatus navbake_polygon_neighbours(struct NavbakeMesh mesh,
                                         struct NavbakeWorld world,
                                         struct NavbakePolygonId polygon,
                                         struct NavbakePolygonId *neighbours,
                                         uint32_t capacity,
                                         uint32_t *count);

// The doors that block a polygon when closed. `world` may be null.
NavbakeStatus navbake_polygon_doors(struct NavbakeMesh mesh,
                                    struct NavbakeWorld world,
                                    struct NavbakePolygonId polygon,
                                    NavbakeName *names,
                                    uint32_t capacity,
                                    uint32_t *count);

// The doors of a mesh, all open.
NavbakeStatus navbake_doors_create(struct NavbakeMesh mesh, struct NavbakeDoors *doors);

// Frees a set of doors.
NavbakeStatus navbake_doors_destroy(struct NavbakeDoors doors);

// Closes or opens a door. A closed door blocks the agent's whole body.
NavbakeStatus navbake_doors_set_closed(struct NavbakeDoors doors, const char *door, NavbakeBool is_closed);

// Whether a door is closed.
NavbakeStatus navbake_doors_is_closed(struct NavbakeDoors doors, const char *door, NavbakeBool *is_closed);

// A filter with the level's own costs.
NavbakeStatus navbake_filter_create(struct NavbakeMesh mesh, struct NavbakeFilter *filter);

// Frees a filter.
NavbakeStatus navbake_filter_destroy(struct NavbakeFilter filter);

// Lets the calls below take a name that the level lacks, for the areas and links that a game adds to its world.
NavbakeStatus navbake_filter_declare(struct NavbakeFilter filter, const char *name);

// Sets what distance is multiplied by in every area of this name, from 1 to 1e15, and allows it if it was forbidden.
NavbakeStatus navbake_filter_set_area_cost(struct NavbakeFilter filter, const char *area, double cost);

// Keeps the character's reference point out of every area of this name.
NavbakeStatus navbake_filter_forbid_area(struct NavbakeFilter filter, const char *area);

// Gives every area of this name the level's own cost again.
NavbakeStatus navbake_filter_allow_area(struct NavbakeFilter filter, const char *area);

// Keeps the character off every link of this name.
NavbakeStatus navbake_filter_forbid_link(struct NavbakeFilter filter, const char *link);

// Undoes `navbake_filter_forbid_link`.
NavbakeStatus navbake_filter_allow_link(struct NavbakeFilter filter, const char *link);

// An empty path, for any mesh.
NavbakeStatus navbake_path_create(struct NavbakePath *path);

// Frees a path.
NavbakeStatus navbake_path_destroy(struct NavbakePath path);

// Its measures.
NavbakeStatus navbake_path_info(struct NavbakePath path, struct NavbakePathInfo *info, uint32_t size);

// Both ends and every corner, with a point wherever the area or the slope changes.
NavbakeStatus navbake_path_points(struct NavbakePath path,
                                  struct NavbakePosition *points,
                                  uint32_t capacity,
                                  uint32_t *count);

// The steps between the points, so that the game can play a swim or a jump.
NavbakeStatus navbake_path_steps(struct NavbakePath path,
                                 struct NavbakeStep *steps,
                                 uint32_t capacity,
                                 uint32_t item_size,
                                 uint32_t *count);

// The polygons that it crosses, in order. There are none unless `NAVBAKE_FLAG_POLYGONS` asked.
NavbakeStatus navbake_path_polygons(struct NavbakePath path,
                                    struct NavbakePolygonId *polygons,
                                    uint32_t capacity,
                                    uint32_t *count);

// A query of a mesh.
NavbakeStatus navbake_query_create(struct NavbakeMesh mesh, struct NavbakeQuery *query);

// Frees a query.
NavbakeStatus navbake_query_destroy(struct NavbakeQuery query);

// Puts the best path in `path`. An end within 1.5 times the agent's radius of open ground moves onto it.
NavbakeStatus navbake_query_find_path(struct NavbakeQuery query,
                                      struct NavbakePlace from,
                                      struct NavbakePlace to,
                                      const struct NavbakeOptions *options,
                                      struct NavbakePath path);

// The cost of that path, without its points.
NavbakeStatus navbake_query_find_cost(struct NavbakeQuery query,
                                      struct NavbakePlace from,
                                      struct NavbakePlace to,
                                      const struct NavbakeOptions *options,
                                      double *cost);

// Whether any way leads from one place to the other. It takes no search.
NavbakeStatus navbake_query_is_reachable(struct NavbakeQuery query,
                                         struct NavbakePlace from,
                                         struct NavbakePlace to,
                                         const struct NavbakeOptions *options,
                                         NavbakeBool *is_reachable);

// Which goal is cheapest to reach, from 0, and the path to it. Goals off the mesh are passed over.
NavbakeStatus navbake_query_find_nearest(struct NavbakeQuery query,
                                         struct NavbakePlace from,
                                         const struct NavbakePlace *goals,
                                         uint32_t goal_count,
                                         const struct NavbakeOptions *options,
                                         uint32_t *nearest,
                                         struct NavbakePath path);

// The cost from each start to each goal, at `costs[start * goal_count + goal]`. It is infinite where there is no way
// or an end is off the mesh.
NavbakeStatus navbake_query_cost_table(struct NavbakeQuery query,
                                       const struct NavbakePlace *starts,
                                       uint32_t start_count,
                                       const struct NavbakePlace *goals,
                                       uint32_t goal_count,
                                       const struct NavbakeOptions *options,
                                       double *costs,
                                       uint32_t capacity,
                                       uint32_t *count);

// Every polygon that has a point within a path cost of `range`, the cheapest first.
NavbakeStatus navbake_query_polygons_in_range(struct NavbakeQuery query,
                                              struct NavbakePlace from,
                                              double range,
                                              const struct NavbakeOptions *options,
                                              struct NavbakeReachedPolygon *polygons,
                                              uint32_t capacity,
                                              uint32_t *count);

// The place on the mesh, with the ground's height. Of floors that lie over each other, `at`'s polygon picks one, or
// else its height.
NavbakeStatus navbake_query_locate(struct NavbakeQuery query,
                                   struct NavbakePlace at,
                                   const struct NavbakeOptions *options,
                                   struct NavbakePlace *place);

// The area that a place lies in, or 0.
NavbakeStatus navbake_query_area_at(struct NavbakeQuery query,
                                    struct NavbakePlace at,
                                    const struct NavbakeOptions *options,
                                    NavbakeName *area);

// The point of open ground that is nearest, however far that is.
NavbakeStatus navbake_query_nearest_point(struct NavbakeQuery query,
                                          struct NavbakePosition position,
                                          const struct NavbakeOptions *options,
                                          struct NavbakePlace *place);

// Where an agent of this height stands now, given its place from an earlier answer. That is the same, unless a door, a
// filter or an obstacle has taken the ground; then it is the nearest that is open.
NavbakeStatus navbake_query_relocate(struct NavbakeQuery query,
                                     struct NavbakePlace at,
                                     double height,
                                     const struct NavbakeOptions *options,
                                     struct NavbakePlace *place);

// Where a straight walk toward `to` first meets a wall, if it does. `to` may be off the mesh.
NavbakeStatus navbake_query_raycast(struct NavbakeQuery query,
                                    struct NavbakePlace from,
                                    struct NavbakePosition to,
                                    const struct NavbakeOptions *options,
                                    struct NavbakeHit *hit,
                                    uint32_t size);

// Whether the agent can walk straight from one place to the other.
NavbakeStatus navbake_query_can_walk_straight(struct NavbakeQuery query,
                                              struct NavbakePlace from,
                                              struct NavbakePlace to,
                                              const struct NavbakeOptions *options,
                                              NavbakeBool *is_clear);

// Where an agent ends up that moves toward `to` and slides along walls. It is meant for one frame's move.
NavbakeStatus navbake_query_move_along_surface(struct NavbakeQuery query,
                                               struct NavbakePlace from,
                                               struct NavbakePosition to,
                                               const struct NavbakeOptions *options,
                                               struct NavbakePlace *place);

// The nearest edge of open ground, if one is within `range`, which may be infinite.
NavbakeStatus navbake_query_nearest_wall(struct NavbakeQuery query,
                                         struct NavbakePlace at,
                                         double range,
                                         const struct NavbakeOptions *options,
                                         struct NavbakeHit *hit,
                                         uint32_t size);

// The edges of open ground that come within `range`.
NavbakeStatus navbake_query_walls_in_range(struct NavbakeQuery query,
                                           struct NavbakePlace at,
                                           double range,
                                           const struct NavbakeOptions *options,
                                           struct NavbakeWall *walls,
                                           uint32_t capacity,
                                           uint32_t *count);

// The open polygons that overlap an axis-aligned box. If its two corners are at one height, it takes in every floor.
NavbakeStatus navbake_query_polygons_in_box(struct NavbakeQuery query,
                                            struct NavbakePosition corner,
                                            struct NavbakePosition opposite,
                                            const struct NavbakeOptions *options,
                                            struct NavbakePolygonId *polygons,
                                            uint32_t capacity,
                                            uint32_t *count);

// A random point of open ground. The same seed gives the same point; a counter makes good seeds.
NavbakeStatus navbake_query_random_point(struct NavbakeQuery query,
                                         uint64_t seed,
                                         const struct NavbakeOptions *options,
                                         struct NavbakePlace *place);

// A random point that can be reached from a place.
NavbakeStatus navbake_query_random_reachable_point(struct NavbakeQuery query,
                                                   struct NavbakePlace from,
                                                   uint64_t seed,
                                                   const struct NavbakeOptions *options,
                                                   struct NavbakePlace *place);

// A random point to which the path from a place costs no more than `range`.
NavbakeStatus navbake_query_random_point_in_range(struct NavbakeQuery query,
                                                  struct NavbakePlace from,
                                                  double range,
                                                  uint64_t seed,
                                                  const struct NavbakeOptions *options,
                                                  struct NavbakePlace *place);

// Plans the way between two places.
NavbakeStatus navbake_corridor_create(struct NavbakeQuery query,
                                      struct NavbakePlace from,
                                      struct NavbakePlace to,
                                      const struct NavbakeOptions *options,
                                      struct NavbakeCorridor *corridor);

// The corridor of a path that was found with `NAVBAKE_FLAG_POLYGONS`, as by a search or on another thread.
NavbakeStatus navbake_corridor_from_path(struct NavbakePath path,
                                         const struct NavbakeOptions *options,
                                         struct NavbakeCorridor *corridor);

// Frees a corridor.
NavbakeStatus navbake_corridor_destroy(struct NavbakeCorridor corridor);

// Plans another way, in this corridor's memory.
NavbakeStatus navbake_corridor_reset(struct NavbakeCorridor corridor,
                                     struct NavbakeQuery query,
                                     struct NavbakePlace from,
                                     struct NavbakePlace to,
                                     const struct NavbakeOptions *options);

// Plans anew from where the agent and the goal are now. A partial one tries again for the goal that was asked for.
NavbakeStatus navbake_corridor_replan(struct NavbakeCorridor corridor,
                                      struct NavbakeQuery query,
                                      const struct NavbakeOptions *options);

// As `navbake_corridor_from_path`, in this corridor's memory.
NavbakeStatus navbake_corridor_adopt(struct NavbakeCorridor corridor,
                                     struct NavbakePath path,
                                     const struct NavbakeOptions *options);

// Where the agent and the goal are.
NavbakeStatus navbake_corridor_ends(struct NavbakeCorridor corridor,
                                    struct NavbakePlace *agent,
                                    struct NavbakePlace *goal);

// Slides the agent toward a position, and tells where it got to.
NavbakeStatus navbake_corridor_move_agent(struct NavbakeCorridor corridor,
                                          struct NavbakePosition to,
                                          const struct NavbakeOptions *options,
                                          struct NavbakePlace *place);

// Moves the goal likewise. For a goal that has jumped, use `navbake_corridor_reset`.
NavbakeStatus navbake_corridor_move_goal(struct NavbakeCorridor corridor,
                                         struct NavbakePosition to,
                                         const struct NavbakeOptions *options,
                                         struct NavbakePlace *place);

// Puts the agent at the far end of the next link, once the game has played it.
NavbakeStatus navbake_corridor_take_link(struct NavbakeCorridor corridor,
                                         const struct NavbakeOptions *options,
                                         struct NavbakePlace *place);

// Whether a closed door or something forbidden lies on the way, or the world has changed any polygon of it.
NavbakeStatus navbake_corridor_is_blocked(struct NavbakeCorridor corridor,
                                          const struct NavbakeOptions *options,
                                          NavbakeBool *is_blocked);

// Puts the best path along the corridor in `path`. Unless `corners` is 0, it stops soon after so many corners or at
// the far end of its first link, which is enough to steer by.
NavbakeStatus navbake_corridor_path(struct NavbakeCorridor corridor,
                                    struct NavbakeQuery query,
                                    uint32_t corners,
                                    const struct NavbakeOptions *options,
                                    struct NavbakePath path);

// Searches outward from the goals, as far as ways that cost `range`, which may be infinite.
NavbakeStatus navbake_flow_field_create(struct NavbakeQuery query,
                                        const struct NavbakePlace *goals,
                                        uint32_t goal_count,
                                        double range,
                                        const struct NavbakeOptions *options,
                                        struct NavbakeFlowField *flow_field);

// Frees a flow field.
NavbakeStatus navbake_flow_field_destroy(struct NavbakeFlowField flow_field);

// Builds it again, in its own memory.
NavbakeStatus navbake_flow_field_rebuild(struct NavbakeFlowField flow_field,
                                         struct NavbakeQuery query,
                                         const struct NavbakePlace *goals,
                                         uint32_t goal_count,
                                         double range,
                                         const struct NavbakeOptions *options);

// Brings it up to date with the options' world, and searches again only what the changes bear on.
NavbakeStatus navbake_flow_field_repair(struct NavbakeFlowField flow_field,
                                        struct NavbakeQuery query,
                                        const struct NavbakeOptions *options);

// The flow at a place. It takes no search.
NavbakeStatus navbake_flow_field_at(struct NavbakeFlowField flow_field,
                                    struct NavbakePlace at,
                                    struct NavbakeFlow *flow,
                                    uint32_t size);

// A search of a mesh, not yet started.
NavbakeStatus navbake_search_create(struct NavbakeMesh mesh, struct NavbakeSearch *search);

// Frees a search.
NavbakeStatus navbake_search_destroy(struct NavbakeSearch search);

// Drops any search under way, and starts another. An unreachable goal is known at once.
NavbakeStatus navbake_search_start(struct NavbakeSearch search,
                                   struct NavbakePlace from,
                                   struct NavbakePlace to,
                                   const struct NavbakeOptions *options);

// Searches on through at most `budget` polygons.
NavbakeStatus navbake_search_advance(struct NavbakeSearch search, uint32_t budget, NavbakeBool *is_done);

// Puts the answer in `path` or, until it is done, the best way so far.
NavbakeStatus navbake_search_path(struct NavbakeSearch search, struct NavbakePath path);

// Brings the index up to date for these options' doors and filter now, such as on another thread. It copies them
// first, so they may change while it works. No game has to call it, and no answer depends on it.
NavbakeStatus navbake_mesh_prepare(struct NavbakeMesh mesh, const struct NavbakeOptions *options);

// For how many combinations of a filter and a state of the doors the index is kept up to date at once, and the most
// bytes that each takes. Both are 0 on a mesh that needs none.
NavbakeStatus navbake_mesh_weights_capacity(struct NavbakeMesh mesh, uint32_t *sets, uint64_t *bytes);

// Sets that number. With more combinations in use, the rest are searched for.
NavbakeStatus navbake_mesh_set_weights_capacity(struct NavbakeMesh mesh, uint32_t sets);

// A world that starts as a mesh.
NavbakeStatus navbake_world_create(struct NavbakeMesh mesh, struct NavbakeWorld *world);

// Opens a file that `navbake bake` wrote. If that has chunks, none is loaded yet, and the file is kept open.
NavbakeStatus navbake_world_open(const char *file, struct NavbakeWorld *world);

// As `navbake_world_open`, from the file's bytes. It keeps a copy of them.
NavbakeStatus navbake_world_from_bytes(const uint8_t *bytes, uint64_t length, struct NavbakeWorld *world);

// Frees a world.
NavbakeStatus navbake_world_destroy(struct NavbakeWorld world);

// A new handle, to be destroyed, for the mesh to make queries, doors, filters and crowds from.
NavbakeStatus navbake_world_mesh(struct NavbakeWorld world, struct NavbakeMesh *mesh);

// Counts the changes, so that a game can tell whether anything has to be planned again.
NavbakeStatus navbake_world_version(struct NavbakeWorld world, uint64_t *version);

// Carves a disc, with the agent's margin round it. Where floors lie over each other, its height picks the nearest.
NavbakeStatus navbake_world_add_circle(struct NavbakeWorld world,
                                       struct NavbakePosition centre,
                                       double radius,
                                       NavbakeObstacleId *obstacle);

// Carves a box with these sides along X and Y, turned about its centre from X toward Y.
NavbakeStatus navbake_world_add_oriented_box(struct NavbakeWorld world,
                                             struct NavbakePosition centre,
                                             struct NavbakeVector sides,
                                             double radians,
                                             NavbakeObstacleId *obstacle);

// Carves the convex hull of up to 256 points. It stands at the height of the lowest.
NavbakeStatus navbake_world_add_convex_hull(struct NavbakeWorld world,
                                            const struct NavbakePosition *points,
                                            uint32_t point_count,
                                            NavbakeObstacleId *obstacle);

// Makes an obstacle of any shape this disc.
NavbakeStatus navbake_world_move_circle(struct NavbakeWorld world,
                                        NavbakeObstacleId obstacle,
                                        struct NavbakePosition centre,
                                        double radius);

// Makes an obstacle of any shape this box.
NavbakeStatus navbake_world_move_oriented_box(struct NavbakeWorld world,
                                              NavbakeObstacleId obstacle,
                                              struct NavbakePosition centre,
                                              struct NavbakeVector sides,
                                              double radians);

// Makes an obstacle of any shape the hull of these points.
NavbakeStatus navbake_world_move_convex_hull(struct NavbakeWorld world,
                                             NavbakeObstacleId obstacle,
                                             const struct NavbakePosition *points,
                                             uint32_t point_count);

// Gives back the ground that an obstacle took.
NavbakeStatus navbake_world_remove_obstacle(struct NavbakeWorld world, NavbakeObstacleId obstacle);

// A polygon, which may be concave. It stands at the height of its lowest corner, and may have 1,024 corners with those
// of its holes.
NavbakeStatus navbake_outline_create_polygon(const struct NavbakePosition *corners,
                                             uint32_t corner_count,
                                             struct NavbakeOutline *outline);

// A disc.
NavbakeStatus navbake_outline_create_circle(struct NavbakePosition centre,
                                            double radius,
                                            struct NavbakeOutline *outline);

// A box with these sides along X and Y, turned about its centre from X toward Y.
NavbakeStatus navbake_outline_create_oriented_box(struct NavbakePosition centre,
                                                  struct NavbakeVector sides,
                                                  double radians,
                                                  struct NavbakeOutline *outline);

// Takes a polygon out of an outline.
NavbakeStatus navbake_outline_add_hole(struct NavbakeOutline outline,
                                       const struct NavbakePosition *corners,
                                       uint32_t corner_count);

// Frees an outline.
NavbakeStatus navbake_outline_destroy(struct NavbakeOutline outline);

// Carves an obstacle of any outline out of the ground of every size, with the agent's margin round it.
NavbakeStatus navbake_world_add_obstacle(struct NavbakeWorld world, struct NavbakeOutline outline, NavbakeEditId *edit);

// Lays an area over the ground. `cost`, from 1 to 1e15, multiplies distance in it.
NavbakeStatus navbake_world_add_area(struct NavbakeWorld world,
                                     const char *name,
                                     double cost,
                                     struct NavbakeOutline outline,
                                     NavbakeEditId *edit);

// Digs out the level's walls or bridges its gaps within an outline, with the margin that a fresh bake would give.
NavbakeStatus navbake_world_add_ground(struct NavbakeWorld world, struct NavbakeOutline outline, NavbakeEditId *edit);

// Adds a jump, a ladder or a teleporter.
NavbakeStatus navbake_world_add_link(struct NavbakeWorld world,
                                     const char *name,
                                     const struct NavbakeLinkSettings *settings,
                                     NavbakeEditId *edit);

// Adds the ground of another mesh, which must have only one height, as a platform that is not docked.
NavbakeStatus navbake_world_add_platform(struct NavbakeWorld world,
                                         struct NavbakeMesh mesh,
                                         struct NavbakePose pose,
                                         NavbakeEditId *edit);

// Puts a platform elsewhere. A crowd carries its riders along.
NavbakeStatus navbake_world_move_platform(struct NavbakeWorld world, NavbakeEditId edit, struct NavbakePose pose);

// While a platform is docked it joins whatever ground it touches. Otherwise it is an island.
NavbakeStatus navbake_world_set_docked(struct NavbakeWorld world, NavbakeEditId edit, NavbakeBool is_docked);

// Gives an obstacle, an area or added ground another place or shape.
NavbakeStatus navbake_world_move_edit(struct NavbakeWorld world, NavbakeEditId edit, struct NavbakeOutline outline);

// Undoes an edit of any kind.
NavbakeStatus navbake_world_remove_edit(struct NavbakeWorld world, NavbakeEditId edit);

// Every edit that stands, the oldest first.
NavbakeStatus navbake_world_edits(struct NavbakeWorld world, NavbakeEditId *edits, uint32_t capacity, uint32_t *count);

// The bytes from which `navbake_world_restore` makes this world again: its edits, and which chunks are loaded.
NavbakeStatus navbake_world_save(struct NavbakeWorld world, uint8_t *bytes, uint32_t capacity, uint32_t *count);

// Makes a world of the same file the one that was saved, to the bit. Only what differs is changed.
NavbakeStatus navbake_world_restore(struct NavbakeWorld world, const uint8_t *bytes, uint64_t length);

// What first hides `to` from an agent at `from`, if anything does. This goes by the walls, closed doors and obstacles as
// they were drawn, with no margin, so the hit's place has no polygon.
NavbakeStatus navbake_query_line_of_sight(struct NavbakeQuery query,
                                          struct NavbakePlace from,
                                          struct NavbakePosition to,
                                          const struct NavbakeOptions *options,
                                          struct NavbakeHit *hit,
                                          uint32_t size);

// Whether an obstacle here would leave any start that now has a way to the goal with none. This changes nothing.
NavbakeStatus navbake_query_would_block(struct NavbakeQuery query,
                                        struct NavbakeOutline obstacle,
                                        const struct NavbakePlace *starts,
                                        uint32_t start_count,
                                        struct NavbakePlace goal,
                                        const struct NavbakeOptions *options,
                                        NavbakeBool *blocks);

// The platform that a place is on and its pose, or all zeros.
NavbakeStatus navbake_query_platform_at(struct NavbakeQuery query,
                                        struct NavbakePlace at,
                                        const struct NavbakeOptions *options,
                                        NavbakeEditId *platform,
                                        struct NavbakePose *pose);

// Every chunk, loaded or not. A world that was not baked in chunks has none.
NavbakeStatus navbake_world_chunks(struct NavbakeWorld world,
                                   struct NavbakeChunk *chunks,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);

// The chunk of this name: that of its level or instance, or its column and row, such as `3,-1`.
NavbakeStatus navbake_world_find_chunk(struct NavbakeWorld world, const char *name, uint32_t *chunk);

// Reads a chunk from the world's file, unless it is loaded.
NavbakeStatus navbake_world_load_chunk(struct NavbakeWorld world, uint32_t chunk);

// Loads a chunk from its bytes of the file, which the game has read itself. They are not kept.
NavbakeStatus navbake_world_load_chunk_bytes(struct NavbakeWorld world,
                                             uint32_t chunk,
                                             const uint8_t *bytes,
                                             uint64_t length);

// Takes a chunk out of the world, if it is loaded. To every query it is then a wall.
NavbakeStatus navbake_world_unload_chunk(struct NavbakeWorld world, uint32_t chunk);

// Plans from exit to exit. The start must be in a loaded chunk; the goal need not be.
NavbakeStatus navbake_journey_create(struct NavbakeQuery query,
                                     struct NavbakePlace from,
                                     struct NavbakePosition to,
                                     const struct NavbakeOptions *options,
                                     struct NavbakeJourney *journey);

// Frees a journey.
NavbakeStatus navbake_journey_destroy(struct NavbakeJourney journey);

// The chunks still to cross, from the agent's own to the goal's. Keep the first two or three loaded.
NavbakeStatus navbake_journey_chunks(struct NavbakeJourney journey,
                                     uint32_t *chunks,
                                     uint32_t capacity,
                                     uint32_t *count);

// What the rest of the way seems to cost from where the agent last asked for its path.
NavbakeStatus navbake_journey_estimated_cost(struct NavbakeJourney journey, double *cost);

// Puts the next stretch in `path`. It is partial until it reaches the goal. Ask again in the next chunk.
NavbakeStatus navbake_journey_path(struct NavbakeJourney journey,
                                   struct NavbakeQuery query,
                                   struct NavbakePlace from,
                                   const struct NavbakeOptions *options,
                                   struct NavbakePath path);

// Copies a world's polygons as they are now.
NavbakeStatus navbake_snapshot_create(struct NavbakeWorld world, struct NavbakeSnapshot *snapshot);

// Frees a snapshot, once no search or flow field uses it.
NavbakeStatus navbake_snapshot_destroy(struct NavbakeSnapshot snapshot);

// An empty crowd.
NavbakeStatus navbake_crowd_create(struct NavbakeMesh mesh, struct NavbakeCrowd *crowd);

// A copy of a crowd, which takes the same ids and goes on to the same bits.
NavbakeStatus navbake_crowd_clone(struct NavbakeCrowd crowd, struct NavbakeCrowd *copy);

// The whole crowd as bytes. The options give the world as it is now.
NavbakeStatus navbake_crowd_save(struct NavbakeCrowd crowd,
                                 const struct NavbakeOptions *options,
                                 uint8_t *bytes,
                                 uint32_t capacity,
                                 uint32_t *count);

// The crowd that was saved, on one thread. It takes the same ids, and goes on to the same bits if the options give a
// world with the same polygons. Damaged bytes give `NAVBAKE_STATUS_FILE_DAMAGED`, and those of another release's
// layout `NAVBAKE_STATUS_FILE_NEWER`.
NavbakeStatus navbake_crowd_restore(struct NavbakeMesh mesh,
                                    const uint8_t *bytes,
                                    uint64_t length,
                                    const struct NavbakeOptions *options,
                                    struct NavbakeCrowd *crowd);

// Frees a crowd, with its agents.
NavbakeStatus navbake_crowd_destroy(struct NavbakeCrowd crowd);

// Plans within the budget, then moves everything on by `seconds`, or by 1 if that is less. At 0 it only plans. The
// options give the doors and the world as they are now, and the filter of agents that have none.
NavbakeStatus navbake_crowd_update(struct NavbakeCrowd crowd, double seconds, const struct NavbakeOptions *options);

// What happened in the last update, in order.
NavbakeStatus navbake_crowd_events(struct NavbakeCrowd crowd,
                                   struct NavbakeEvent *events,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);

// The crowd's settings.
NavbakeStatus navbake_crowd_settings(struct NavbakeCrowd crowd, struct NavbakeCrowdSettings *settings, uint32_t size);

// Changes them.
NavbakeStatus navbake_crowd_set_settings(struct NavbakeCrowd crowd, const struct NavbakeCrowdSettings *settings);

// Keeps a copy of a filter, and gives the id by which agents' settings name it.
NavbakeStatus navbake_crowd_add_filter(struct NavbakeCrowd crowd, struct NavbakeFilter filter, NavbakeFilterId *id);

// Replaces the copy that has this id. The agents that use it plan anew.
NavbakeStatus navbake_crowd_set_filter(struct NavbakeCrowd crowd, NavbakeFilterId id, struct NavbakeFilter filter);

// The defaults for an agent of this size and speed.
NavbakeStatus navbake_agent_settings_init(double radius,
                                          double max_speed,
                                          struct NavbakeAgentSettings *settings,
                                          uint32_t size);

// Adds an idle agent.
NavbakeStatus navbake_crowd_add_agent(struct NavbakeCrowd crowd,
                                      struct NavbakePlace at,
                                      const struct NavbakeAgentSettings *settings,
                                      const struct NavbakeOptions *options,
                                      NavbakeAgentId *agent);

// Takes an agent out of the crowd.
NavbakeStatus navbake_crowd_remove_agent(struct NavbakeCrowd crowd, NavbakeAgentId agent);

// One agent.
NavbakeStatus navbake_crowd_agent(struct NavbakeCrowd crowd,
                                  NavbakeAgentId agent,
                                  struct NavbakeAgent *found,
                                  uint32_t size);

// Every agent, in the order of their indexes.
NavbakeStatus navbake_crowd_agents(struct NavbakeCrowd crowd,
                                   struct NavbakeAgent *agents,
                                   uint32_t capacity,
                                   uint32_t item_size,
                                   uint32_t *count);

// As `navbake_corridor_path`, for the way that an agent follows. `NAVBAKE_STATUS_NOT_FOUND` if it has none.
NavbakeStatus navbake_crowd_agent_path(struct NavbakeCrowd crowd,
                                       NavbakeAgentId agent,
                                       struct NavbakeQuery query,
                                       uint32_t corners,
                                       const struct NavbakeOptions *options,
                                       struct NavbakePath path);

// An agent's settings.
NavbakeStatus navbake_crowd_agent_settings(struct NavbakeCrowd crowd,
                                           NavbakeAgentId agent,
                                           struct NavbakeAgentSettings *settings,
                                           uint32_t size);

// Changes them. With another filter, it plans anew.
NavbakeStatus navbake_crowd_set_agent_settings(struct NavbakeCrowd crowd,
                                               NavbakeAgentId agent,
                                               const struct NavbakeAgentSettings *settings);

// Sends an agent to a position, or as near as it can get. Call this every frame to chase something.
NavbakeStatus navbake_crowd_set_goal(struct NavbakeCrowd crowd, NavbakeAgentId agent, struct NavbakePosition goal);

// Has an agent drop its goal and keep to a velocity, as walls and others allow.
NavbakeStatus navbake_crowd_set_velocity(struct NavbakeCrowd crowd,
                                         NavbakeAgentId agent,
                                         struct NavbakeVector velocity);

// Has an agent drop its goal or velocity, and come to rest.
NavbakeStatus navbake_crowd_stop(struct NavbakeCrowd crowd, NavbakeAgentId agent);

// Puts an agent somewhere else, at rest and off any link. It keeps its goal.
NavbakeStatus navbake_crowd_teleport(struct NavbakeCrowd crowd,
                                     NavbakeAgentId agent,
                                     struct NavbakePlace to,
                                     const struct NavbakeOptions *options);

// Lands an agent at the far end of its link in the next update, once the game has played the jump or the climb.
NavbakeStatus navbake_crowd_finish_link(struct NavbakeCrowd crowd, NavbakeAgentId agent);

// Sends agents somewhere as one group. They share one search, keep their formation at the pace of the slowest, squeeze
// through what is too narrow for it, and stop in it. An agent leaves the group when it is given another order.
NavbakeStatus navbake_crowd_order_group(struct NavbakeCrowd crowd,
                                        const NavbakeAgentId *agents,
                                        uint32_t agent_count,
                                        const struct NavbakeGroupOrder *order);

// Adds something for agents to avoid.
NavbakeStatus navbake_crowd_add_moving_obstacle(struct NavbakeCrowd crowd,
                                                const struct NavbakeMovingObstacle *obstacle,
                                                NavbakeMovingObstacleId *id);

// A moving obstacle, where the last update left it.
NavbakeStatus navbake_crowd_moving_obstacle(struct NavbakeCrowd crowd,
                                            NavbakeMovingObstacleId id,
                                            struct NavbakeMovingObstacle *obstacle,
                                            uint32_t size);

// Tells where a moving obstacle is now, and how it moves.
NavbakeStatus navbake_crowd_set_moving_obstacle(struct NavbakeCrowd crowd,
                                                NavbakeMovingObstacleId id,
                                                const struct NavbakeMovingObstacle *obstacle);

// Takes a moving obstacle away.
NavbakeStatus navbake_crowd_remove_moving_obstacle(struct NavbakeCrowd crowd, NavbakeMovingObstacleId id);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* NAVBAKE_H */
