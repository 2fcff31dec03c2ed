// Two sizes of agent in a quarry that the game reshapes. Its two pits have rock from X = 8 to 12 between them, and a
// slit too narrow for either size at Y = 9.
#include "test.h"

static double cost_across(NavbakeQuery query, const NavbakeOptions *options) {
    double cost = -1;
    navbake_query_find_cost(query, at(4, 5), at(16, 5), options, &cost);
    return cost;
}

static int is_near(double found, double expected) { return fabs(found - expected) < 1e-3; }

static void a_tunnel_is_dug_and_saved(NavbakeMesh mesh, NavbakeQuery query, NavbakeOptions options) {
    const NavbakeVector sides = {4, 1};
    const NavbakePosition pen[] = {xy(2, 3), xy(6, 3), xy(6, 7), xy(2, 7)}, yard[] = {xy(3, 4), xy(5, 4), xy(5, 6), xy(3, 6)};
    const NavbakePlace start = at(4, 5);
    NavbakeOptions tank = options;
    NavbakeOutline tunnel, spill, fence;
    NavbakeEditId dug, oil, built, edits[4];
    NavbakeBool blocks;
    NavbakeHit hit;
    NavbakeFlowField field;
    NavbakeFlow flow;
    uint8_t saved[ROOM];
    uint32_t length, count;
    OK(navbake_mesh_size(mesh, "tank", &tank.agent_size));
    OK(navbake_outline_create_oriented_box(xy(10, 5), sides, 0, &tunnel));
    OK(navbake_outline_create_circle(xy(14, 5), 0.5, &spill));
    OK(navbake_outline_create_polygon(pen, 4, &fence));
    OK(navbake_outline_add_hole(fence, yard, 4));

    OK(navbake_flow_field_create(query, &start, 1, INFINITY, &options, &field));
    OK(navbake_world_add_ground(options.world, tunnel, &dug));
    CHECK(is_near(cost_across(query, &options), 12) && cost_across(query, &tank) < 0);
    OK(navbake_flow_field_repair(field, query, &options));
    OK(navbake_flow_field_at(field, at(16, 5), &flow, sizeof flow));
    CHECK(is_near(flow.cost, 12));
    OK(navbake_flow_field_destroy(field));
    OK(navbake_world_save(options.world, saved, ROOM, &length));

    OK(navbake_world_add_area(options.world, "oil", 2, spill, &oil));
    OK(navbake_world_move_edit(options.world, oil, tunnel));
    CHECK(is_near(cost_across(query, &options), 16));
    OK(navbake_filter_create(mesh, &options.filter));
    OK(navbake_filter_declare(options.filter, "oil"));
    OK(navbake_filter_forbid_area(options.filter, "oil"));
    OK(navbake_query_raycast(query, start, xy(16, 5), &options, &hit, sizeof hit));
    CHECK(hit.blocker == NAVBAKE_BLOCKER_AREA && is_near(hit.distance, 4));
    OK(navbake_filter_destroy(options.filter));
    options.filter.id = 0;

    OK(navbake_query_would_block(query, fence, &start, 1, at(16, 5), &options, &blocks));
    OK(navbake_world_add_obstacle(options.world, fence, &built));
    OK(navbake_query_line_of_sight(query, start, xy(16, 5), &options, &hit, sizeof hit));
    CHECK(blocks && hit.blocker == NAVBAKE_BLOCKER_OBSTACLE && hit.edit == built && is_near(hit.distance, 1));
    OK(navbake_query_line_of_sight(query, at(7, 9), xy(16, 9), &options, &hit, sizeof hit));
    CHECK(!hit.is_hit);

    GIVES(FILE_TRUNCATED, navbake_world_restore(options.world, saved, length - 1));
    OK(navbake_world_restore(options.world, saved, length));
    OK(navbake_world_edits(options.world, edits, 4, &count));
    CHECK(count == 1 && edits[0] == dug && is_near(cost_across(query, &options), 12));
    GIVES(STALE, navbake_world_remove_edit(options.world, oil));
    OK(navbake_world_remove_edit(options.world, dug));
    OK(navbake_outline_destroy(tunnel));
    OK(navbake_outline_destroy(spill));
    OK(navbake_outline_destroy(fence));
    OK(navbake_mesh_destroy(tank.agent_size));
}

static void a_raft_and_a_rope_lead_across(NavbakeMesh mesh, NavbakeQuery query, NavbakeOptions options) {
    NavbakeLinkSettings rope = {.size = sizeof rope, .start = xy(6, 5), .end = xy(14, 5), .cost = 1, .has_cost = 1};
    NavbakePose pose = {xy(10, 2), 0};
    NavbakeMesh raft;
    NavbakeEditId edit, ridden;
    OK(navbake_mesh_load("raft-v1.nav", &raft));
    OK(navbake_world_add_platform(options.world, raft, pose, &edit));
    pose.position.y = 5;
    OK(navbake_world_move_platform(options.world, edit, pose));
    CHECK(cost_across(query, &options) < 0);
    OK(navbake_world_set_docked(options.world, edit, 1));
    OK(navbake_query_platform_at(query, at(10, 5), &options, &ridden, &pose));
    CHECK(is_near(cost_across(query, &options), 12) && ridden == edit && pose.position.y == 5);
    OK(navbake_world_remove_edit(options.world, edit));
    OK(navbake_mesh_destroy(raft));

    rope.agent_sizes = 1;
    OK(navbake_world_add_link(options.world, "rope", &rope, &edit));
    CHECK(is_near(cost_across(query, &options), 5));
    GIVES(NOT_FOUND, navbake_mesh_size_holding(mesh, 2, &options.agent_size));
    OK(navbake_mesh_size_holding(mesh, 0.5, &options.agent_size));
    CHECK(cost_across(query, &options) < 0);
    OK(navbake_mesh_destroy(options.agent_size));
}

void test_edits(const Game *game) {
    NavbakeOptions options = {.size = sizeof options};
    NavbakeMesh mesh;
    NavbakeQuery query;
    NavbakeSize sizes[2];
    NavbakeHit hit;
    uint32_t count;
    GIVES(NO_WALLS, navbake_query_line_of_sight(game->query, at(4, 8), xy(5, 8), NULL, &hit, sizeof hit));
    OK(navbake_mesh_load("quarry-v1-sizes.nav", &mesh));
    OK(navbake_mesh_sizes(mesh, sizes, 2, sizeof *sizes, &count));
    CHECK(count == 2 && is_called(sizes[1].name, "tank") && sizes[1].radius == 1.5);
    OK(navbake_query_create(mesh, &query));
    OK(navbake_world_create(mesh, &options.world));
    a_tunnel_is_dug_and_saved(mesh, query, options);
    a_raft_and_a_rope_lead_across(mesh, query, options);
    OK(navbake_world_destroy(options.world));
    OK(navbake_query_destroy(query));
    OK(navbake_mesh_destroy(mesh));
}
