// Queries of the keep. The figures come from levels/keep.json.
#include "test.h"

static void the_mesh_tells_what_the_designer_drew(const Game *game) {
    NavbakeMarker markers[2];
    NavbakeArea areas[2];
    NavbakeLink link;
    NavbakeName names[2];
    NavbakePosition exit;
    uint32_t count;
    OK(navbake_mesh_marker(game->mesh, "exit", &exit));
    CHECK(exit.x == 51 && exit.y == 19.5);
    OK(navbake_mesh_markers(game->mesh, markers, 2, sizeof *markers, &count));
    CHECK(count == 2 && is_called(markers[0].name, "spawn") && markers[1].position.x == 51);
    OK(navbake_mesh_areas(game->mesh, areas, 2, sizeof *areas, &count));
    CHECK(count == 2 && is_called(areas[0].name, "ford") && areas[1].cost == 3);
    OK(navbake_mesh_links(game->mesh, &link, 1, sizeof link, &count));
    CHECK(is_called(link.name, "window") && link.is_one_way && link.cost == 6 && link.start.x < link.end.x);
    OK(navbake_mesh_doors(game->mesh, names, 2, &count));
    CHECK(count == 2 && is_called(names[1], "postern"));
    OK(navbake_mesh_floors(game->mesh, names, 2, &count));
    CHECK(count == 1 && is_called(names[0], ""));
}

static void the_polygons_add_up_to_the_mesh(const Game *game) {
    const NavbakeWorld none = {0};
    NavbakeMeshInfo mesh;
    NavbakePolygonId polygons[ROOM];
    uint32_t count, walls = 0, doors = 0, muddy = 0, edges = 0;
    double area = 0, covered = 0;
    OK(navbake_mesh_info(game->mesh, &mesh, sizeof mesh));
    OK(navbake_mesh_polygons(game->mesh, none, polygons, ROOM, &count));
    for (uint32_t i = 0; i < count; i++) {
        NavbakePosition ring[64];
        NavbakePolygonId across[64];
        NavbakePolygonInfo info;
        uint32_t corners;
        OK(navbake_polygon_info(game->mesh, none, polygons[i], &info, sizeof info));
        CHECK(info.index == i);
        muddy += info.cost == 3 && is_called(info.area, "mud");
        OK(navbake_polygon_doors(game->mesh, none, polygons[i], NULL, 0, &corners));
        doors += corners;
        OK(navbake_polygon_neighbours(game->mesh, none, polygons[i], across, 64, &corners));
        OK(navbake_polygon_vertices(game->mesh, none, polygons[i], ring, 64, &corners));
        for (uint32_t a = corners - 1, b = 0; b < corners; a = b++, edges++) {
            area += (ring[a].x * ring[b].y - ring[b].x * ring[a].y) / 2;
            walls += !across[a].first && !across[a].second;
        }
        OK(navbake_polygon_triangles(game->mesh, none, polygons[i], ring, 64, &corners));
        for (const NavbakePosition *at = ring; at < ring + corners; at += 3) {
            covered += ((at[1].x - at[0].x) * (at[2].y - at[0].y) - (at[2].x - at[0].x) * (at[1].y - at[0].y)) / 2;
        }
    }
    CHECK(fabs(covered - area) < 1e-3);
    CHECK(count == mesh.polygons && fabs(area - mesh.area) < 1e-3 && mesh.radius == 0.4);
    CHECK(muddy && doors && walls && walls < edges && (edges - walls) % 2 == 0);
}

static uint32_t links_taken(const Game *game, const NavbakeOptions *options) {
    NavbakeStep steps[ROOM];
    uint32_t count, links = 0;
    OK(navbake_query_find_path(game->query, at(51, 19.5), at(64, 15), options, game->path));
    OK(navbake_path_steps(game->path, steps, ROOM, sizeof *steps, &count));
    CHECK(count + 1 == measures(game->path).points);
    for (uint32_t i = 0; i < count; i++) links += steps[i].link && is_called(steps[i].link, "window");
    return links;
}

static void options_change_the_way(const Game *game) {
    NavbakeOptions options = {.size = sizeof options, .mode = NAVBAKE_MODE_SHORTEST};
    NavbakeBool answer;
    double cost;
    CHECK(links_taken(game, NULL) == 1 && links_taken(game, &options) == 0);
    options.mode = NAVBAKE_MODE_ASTAR;
    OK(navbake_filter_create(game->mesh, &options.filter));
    OK(navbake_filter_forbid_link(options.filter, "window"));
    CHECK(links_taken(game, &options) == 0);
    OK(navbake_filter_allow_link(options.filter, "window"));
    CHECK(links_taken(game, &options) == 1);
    options.mode = NAVBAKE_MODE_AUTO;
    OK(navbake_filter_set_area_cost(options.filter, "mud", 1.5));
    uint32_t sets;
    uint64_t bytes;
    OK(navbake_mesh_set_weights_capacity(game->mesh, 3));
    OK(navbake_mesh_prepare(game->mesh, &options));
    OK(navbake_mesh_weights_capacity(game->mesh, &sets, &bytes));
    CHECK(sets == (bytes > 0 ? 3 : 0));
    OK(navbake_query_find_cost(game->query, at(39, 28), at(40, 28), &options, &cost));
    CHECK(fabs(cost - 1.5) < 1e-5);
    OK(navbake_filter_forbid_area(options.filter, "mud"));
    GIVES(START_OFF_MESH, navbake_query_find_cost(game->query, at(39, 28), at(4, 8), &options, &cost));
    GIVES(GOAL_OFF_MESH, navbake_query_find_cost(game->query, at(4, 8), at(39, 28), &options, &cost));
    OK(navbake_filter_allow_area(options.filter, "mud"));
    OK(navbake_query_find_cost(game->query, at(39, 28), at(40, 28), &options, &cost));
    CHECK(fabs(cost - 3) < 1e-5);
    NavbakeName area;
    OK(navbake_query_area_at(game->query, at(39, 28), &options, &area));
    CHECK(is_called(area, "mud"));

    OK(navbake_doors_create(game->mesh, &options.doors));
    OK(navbake_doors_set_closed(options.doors, "portcullis", 1));
    OK(navbake_doors_set_closed(options.doors, "postern", 1));
    OK(navbake_doors_is_closed(options.doors, "postern", &answer));
    CHECK(answer == 1);
    GIVES(UNREACHABLE, navbake_query_find_path(game->query, at(4, 8), at(40, 15), &options, game->path));
    options.flags = NAVBAKE_FLAG_PARTIAL;
    OK(navbake_query_find_path(game->query, at(4, 8), at(40, 15), &options, game->path));
    const NavbakePathInfo sharp = measures(game->path);
    options.flags |= NAVBAKE_FLAG_SMOOTH;
    OK(navbake_query_find_path(game->query, at(4, 8), at(40, 15), &options, game->path));
    CHECK(sharp.is_partial && measures(game->path).points > sharp.points);
    OK(navbake_doors_set_closed(options.doors, "postern", 0));
    OK(navbake_query_is_reachable(game->query, at(4, 8), at(40, 15), &options, &answer));
    CHECK(answer == 1);
    OK(navbake_doors_destroy(options.doors));
    OK(navbake_filter_destroy(options.filter));
}

static void a_guard_looks_and_slides(const Game *game) {
    // The curtain wall's face is at 30.7, and the agent's radius is 0.4.
    NavbakePlace guard, moved;
    NavbakeHit hit;
    NavbakeWall walls[ROOM];
    NavbakePolygonId box[ROOM];
    NavbakeReachedPolygon reach[ROOM];
    NavbakeBool is_clear;
    uint32_t count;
    OK(navbake_query_locate(game->query, at(33, 14), NULL, &guard));
    OK(navbake_query_relocate(game->query, guard, 2, NULL, &moved));
    CHECK(memcmp(&guard, &moved, sizeof guard) == 0);
    OK(navbake_query_raycast(game->query, guard, xy(0, 14), NULL, &hit, sizeof hit));
    CHECK(hit.is_hit && hit.normal.x == 1 && fabs(hit.distance - 1.9) < 0.01);
    OK(navbake_query_raycast(game->query, guard, xy(34, 14), NULL, &hit, sizeof hit));
    CHECK(!hit.is_hit);
    OK(navbake_query_nearest_wall(game->query, guard, INFINITY, NULL, &hit, sizeof hit));
    CHECK(hit.is_hit && apart(hit.place.position, xy(31.1, 14)) < 0.01);
    OK(navbake_query_walls_in_range(game->query, guard, 2, NULL, walls, ROOM, &count));
    CHECK(count > 0 && fabs(walls[0].from.x - 31.1) < 0.01 && walls[0].from.y > walls[0].to.y);
    OK(navbake_query_can_walk_straight(game->query, guard, at(27, 14), NULL, &is_clear));
    CHECK(!is_clear);
    OK(navbake_query_move_along_surface(game->query, guard, xy(30, 13), NULL, &moved));
    CHECK(apart(moved.position, xy(31.1, 13)) < 0.01);
    OK(navbake_query_nearest_point(game->query, xy(-50, 20), NULL, &moved));
    CHECK(apart(moved.position, xy(0.4, 20)) < 0.01);
    OK(navbake_query_polygons_in_box(game->query, xy(33, 14), xy(33.001, 14.001), NULL, box, ROOM, &count));
    CHECK(count == 1 && box[0].first == guard.polygon.first);
    OK(navbake_query_polygons_in_range(game->query, guard, 9, NULL, reach, ROOM, &count));
    CHECK(count > 1 && reach[0].polygon.first == guard.polygon.first && reach[count - 1].cost <= 9);

    OK(navbake_query_random_point_in_range(game->query, guard, 3, 1, NULL, &moved));
    CHECK(apart(moved.position, guard.position) <= 3);
    OK(navbake_query_random_point(game->query, 1, NULL, &guard));
    OK(navbake_query_random_point(game->query, 1, NULL, &moved));
    CHECK(apart(moved.position, guard.position) == 0);
    OK(navbake_query_random_reachable_point(game->query, guard, 2, NULL, &moved));
    CHECK(apart(moved.position, guard.position) > 0);
}

static void the_nearest_of_several_goals_is_found(const Game *game) {
    const NavbakePlace starts[] = {at(4, 8), at(7, 8)}, goals[] = {at(40, 15), at(9, 8), at(8, 20)};
    NavbakeFlowField field;
    NavbakeFlow flow;
    double costs[6];
    uint32_t number;
    OK(navbake_query_find_nearest(game->query, starts[0], goals, 3, NULL, &number, game->path));
    CHECK(number == 1 && fabs(measures(game->path).length - 5) < 1e-5);
    OK(navbake_query_cost_table(game->query, starts, 2, goals, 3, NULL, costs, 6, &number));
    CHECK(number == 6 && fabs(costs[1] - 5) < 1e-5 && fabs(costs[4] - 2) < 1e-5 && isinf(costs[5]));
    OK(navbake_flow_field_create(game->query, goals, 2, INFINITY, NULL, &field));
    OK(navbake_flow_field_at(field, starts[0], &flow, sizeof flow));
    CHECK(flow.goal == 1 && flow.direction.x > 0.999 && fabs(flow.cost - 5) < 1e-5 && !flow.link);
    OK(navbake_flow_field_rebuild(field, game->query, goals, 1, 3, NULL));
    GIVES(UNREACHABLE, navbake_flow_field_at(field, starts[0], &flow, sizeof flow));
    OK(navbake_flow_field_destroy(field));
}

static void a_corridor_follows_a_search(const Game *game) {
    const NavbakeOptions options = {.size = sizeof options, .flags = NAVBAKE_FLAG_POLYGONS};
    NavbakeSearch search;
    NavbakeCorridor corridor;
    NavbakePlace agent, goal;
    NavbakeBool answer = 0;
    uint32_t count;
    OK(navbake_search_create(game->mesh, &search));
    OK(navbake_search_start(search, at(4, 8), at(40, 27), &options));
    for (count = 0; !answer; count++) OK(navbake_search_advance(search, 5, &answer));
    CHECK(count > 1);
    OK(navbake_search_path(search, game->path));
    OK(navbake_search_destroy(search));
    OK(navbake_path_polygons(game->path, NULL, 0, &count));
    CHECK(count > 2);

    OK(navbake_corridor_from_path(game->path, NULL, &corridor));
    OK(navbake_corridor_destroy(corridor));
    OK(navbake_corridor_create(game->query, at(4, 8), at(5, 8), NULL, &corridor));
    OK(navbake_corridor_adopt(corridor, game->path, NULL));
    OK(navbake_corridor_move_agent(corridor, xy(5, 9), NULL, &agent));
    OK(navbake_corridor_move_goal(corridor, xy(40, 28), NULL, &goal));
    OK(navbake_corridor_replan(corridor, game->query, NULL));
    OK(navbake_corridor_ends(corridor, &agent, &goal));
    CHECK(apart(agent.position, xy(5, 9)) < 1e-5 && apart(goal.position, xy(40, 28)) < 1e-5);
    OK(navbake_corridor_is_blocked(corridor, NULL, &answer));
    CHECK(!answer);
    OK(navbake_corridor_path(corridor, game->query, 1, NULL, game->path));
    CHECK(measures(game->path).is_partial);
    OK(navbake_corridor_path(corridor, game->query, 0, NULL, game->path));
    CHECK(!measures(game->path).is_partial);
    GIVES(INVALID_ARGUMENT, navbake_corridor_adopt(corridor, game->path, NULL));
    GIVES(NO_LINK, navbake_corridor_take_link(corridor, NULL, &agent));
    OK(navbake_corridor_reset(corridor, game->query, at(60, 19.5), at(64, 15), NULL));
    OK(navbake_corridor_take_link(corridor, NULL, &agent));
    CHECK(apart(agent.position, xy(63.5, 19.5)) < 1e-5);
    OK(navbake_corridor_destroy(corridor));
}

void test_queries(const Game *game) {
    the_mesh_tells_what_the_designer_drew(game);
    the_polygons_add_up_to_the_mesh(game);
    options_change_the_way(game);
    a_guard_looks_and_slides(game);
    the_nearest_of_several_goals_is_found(game);
    a_corridor_follows_a_search(game);
}
