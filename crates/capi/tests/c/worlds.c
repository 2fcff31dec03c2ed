// Obstacles in the keep, and a journey across the village.
#include "test.h"

static int is_barred(const Game *game, const NavbakeOptions *options) {
    double cost;
    OK(navbake_query_find_cost(game->query, at(36, 16), at(44, 16), options, &cost));
    return cost > 8.01;
}

static void obstacles_come_and_go(const Game *game) {
    const NavbakePosition triangle[] = {xy(39, 15), xy(41, 15), xy(40, 17)};
    const NavbakeVector sides = {0.2, 4};
    NavbakeOptions options = {.size = sizeof options};
    NavbakeObstacleId cart, other;
    NavbakePlace under;
    NavbakePolygonInfo info;
    uint64_t before, after;
    uint32_t baked, carved;
    OK(navbake_world_create(game->mesh, &options.world));
    const NavbakeWorld world = options.world;
    OK(navbake_world_version(world, &before));
    OK(navbake_mesh_polygons(game->mesh, world, NULL, 0, &baked));
    OK(navbake_query_locate(game->query, at(40, 16), &options, &under));

    OK(navbake_world_add_circle(world, xy(40, 16), 1, &cart));
    OK(navbake_world_version(world, &after));
    OK(navbake_mesh_polygons(game->mesh, world, NULL, 0, &carved));
    CHECK(is_barred(game, &options) && after > before && carved > baked);
    GIVES(STALE, navbake_polygon_info(game->mesh, world, under.polygon, &info, sizeof info));
    OK(navbake_query_relocate(game->query, under, 2, &options, &under));
    CHECK(apart(under.position, xy(40, 16)) > 1.39);
    OK(navbake_polygon_info(game->mesh, world, under.polygon, &info, sizeof info));

    NavbakeOptions earlier = options;
    OK(navbake_snapshot_create(world, &earlier.snapshot));
    OK(navbake_world_move_oriented_box(world, cart, xy(40, 17.5), sides, 1.57));
    CHECK(!is_barred(game, &options));
    CHECK(is_barred(game, &earlier));
    OK(navbake_snapshot_destroy(earlier.snapshot));
    OK(navbake_world_move_convex_hull(world, cart, triangle, 3));
    CHECK(is_barred(game, &options));
    OK(navbake_world_move_circle(world, cart, xy(10, 28), 1));
    CHECK(!is_barred(game, &options));
    OK(navbake_world_remove_obstacle(world, cart));

    OK(navbake_world_add_oriented_box(world, xy(40, 17.5), sides, 0, &other));
    GIVES(STALE, navbake_world_remove_obstacle(world, cart));
    CHECK(is_barred(game, &options));
    OK(navbake_world_remove_obstacle(world, other));
    GIVES(INVALID_ARGUMENT, navbake_world_add_convex_hull(world, triangle, 2, &other));
    GIVES(NULL, navbake_world_add_convex_hull(world, triangle, 3, NULL));
    CHECK(!is_barred(game, &options));
    OK(navbake_world_add_convex_hull(world, triangle, 3, &other));
    CHECK(is_barred(game, &options));
    OK(navbake_world_destroy(world));
}

// With `file`, the game reads the chunks itself.
static void a_traveller_crosses(const Game *game, NavbakeWorld world, const uint8_t *file) {
    const NavbakeOptions options = {.size = sizeof options, .world = world};
    NavbakeMesh mesh;
    NavbakeQuery query;
    NavbakeJourney journey;
    NavbakeChunk chunks[64];
    NavbakePlace agent = at(3, 28);
    NavbakePosition goal, points[ROOM];
    uint32_t chunk_count, count, first, ahead[64];
    double cost;
    OK(navbake_world_mesh(world, &mesh));
    OK(navbake_query_create(mesh, &query));
    OK(navbake_mesh_marker(mesh, "farm/bed", &goal));
    OK(navbake_world_find_chunk(world, "0,0", &first));
    OK(navbake_world_load_chunk(world, first));
    OK(navbake_world_chunks(world, chunks, 64, sizeof *chunks, &chunk_count));
    CHECK(is_called(chunks[first].name, "0,0") && chunks[first].is_loaded && chunks[first].high.x < 32.01);
    GIVES(NOT_FOUND, navbake_world_load_chunk(world, chunk_count));
    GIVES(NO_WORLD, navbake_query_locate(query, agent, NULL, &agent));
    GIVES(OTHER_MESH, navbake_query_locate(game->query, agent, &options, &agent));
    GIVES(OTHER_MESH, navbake_mesh_polygons(game->mesh, world, NULL, 0, &count));

    OK(navbake_journey_create(query, agent, goal, &options, &journey));
    OK(navbake_journey_estimated_cost(journey, &cost));
    CHECK(cost >= apart(agent.position, goal));
    for (int stride = 0; apart(agent.position, goal) > 0.01; stride++) {
        CHECK(stride < 200);
        OK(navbake_journey_chunks(journey, ahead, 64, &count));
        for (uint32_t i = 0; i < count && i < 3; i++) {
            const NavbakeChunk *chunk = &chunks[ahead[i]];
            OK(file ? navbake_world_load_chunk_bytes(world, ahead[i], file + chunk->offset, chunk->length)
                    : navbake_world_load_chunk(world, ahead[i]));
        }
        OK(navbake_journey_path(journey, query, agent, &options, game->path));
        OK(navbake_path_points(game->path, points, ROOM, &count));
        agent.position = points[1];
    }
    OK(navbake_world_unload_chunk(world, first));
    GIVES(START_OFF_MESH, navbake_query_locate(query, at(3, 28), &options, &agent));
    OK(navbake_journey_destroy(journey));
    OK(navbake_world_destroy(world));
    OK(navbake_query_destroy(query));
    OK(navbake_mesh_destroy(mesh));
}

void test_worlds(const Game *game) {
    NavbakeWorld world;
    uint64_t length;
    uint8_t *file = read_file("village-v1.nav", &length);
    obstacles_come_and_go(game);
    OK(navbake_world_open("village-v1.nav", &world));
    a_traveller_crosses(game, world, NULL);
    OK(navbake_world_from_bytes(file, length, &world));
    a_traveller_crosses(game, world, file);
    free(file);
}
