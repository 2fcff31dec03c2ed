// A crowd in the keep.
#include "test.h"

static NavbakeAgent look_at(NavbakeCrowd crowd, NavbakeAgentId id) {
    NavbakeAgent agent;
    OK(navbake_crowd_agent(crowd, id, &agent, sizeof agent));
    return agent;
}

static void run_until(NavbakeCrowd crowd, NavbakeAgentId agent, NavbakeEventKind kind) {
    for (int frame = 0;; frame++) {
        NavbakeEvent events[8];
        uint32_t count;
        CHECK(frame < 1000);
        OK(navbake_crowd_update(crowd, 0.05, NULL));
        OK(navbake_crowd_events(crowd, events, 8, sizeof *events, &count));
        for (uint32_t i = 0; i < count; i++) {
            if (events[i].agent != agent || events[i].kind != kind) continue;
            const int is_of_link = kind == NAVBAKE_EVENT_KIND_ENTERED_LINK || kind == NAVBAKE_EVENT_KIND_LEFT_LINK;
            CHECK(is_of_link ? is_called(events[i].link, "window") : events[i].link == 0);
            return;
        }
    }
}

static void a_thief_takes_the_window(const Game *game, NavbakeCrowd crowd) {
    NavbakeAgentSettings settings;
    NavbakeAgentId thief;
    NavbakeFilter filter;
    OK(navbake_agent_settings_init(0.4, 3, &settings, sizeof settings));
    settings.manual_links = 1;
    OK(navbake_filter_create(game->mesh, &filter));
    OK(navbake_crowd_add_filter(crowd, filter, &settings.filter));
    OK(navbake_crowd_add_agent(crowd, at(51, 19.5), &settings, NULL, &thief));
    GIVES(NOT_FOUND, navbake_crowd_agent_path(crowd, thief, game->query, 0, NULL, game->path));
    GIVES(NO_LINK, navbake_crowd_finish_link(crowd, thief));
    OK(navbake_crowd_set_goal(crowd, thief, xy(64, 15)));
    run_until(crowd, thief, NAVBAKE_EVENT_KIND_ENTERED_LINK);
    const NavbakeAgent agent = look_at(crowd, thief);
    CHECK(agent.state == NAVBAKE_STATE_ON_LINK && is_called(agent.link, "window"));
    CHECK(agent.has_goal && agent.goal.x == 64 && agent.link_from.x < 62 && agent.link_to.x > 63);
    OK(navbake_crowd_finish_link(crowd, thief));
    run_until(crowd, thief, NAVBAKE_EVENT_KIND_LEFT_LINK);
    run_until(crowd, thief, NAVBAKE_EVENT_KIND_ARRIVED);
    CHECK(apart(look_at(crowd, thief).position, xy(64, 15)) < 0.5);

    OK(navbake_filter_forbid_link(filter, "window"));
    GIVES(NOT_FOUND, navbake_crowd_set_filter(crowd, 0, filter));
    OK(navbake_crowd_set_filter(crowd, settings.filter, filter));
    OK(navbake_filter_destroy(filter));
    OK(navbake_crowd_teleport(crowd, thief, at(51, 19.5), NULL));
    OK(navbake_crowd_update(crowd, 0, NULL));
    OK(navbake_crowd_agent_path(crowd, thief, game->query, 0, NULL, game->path));
    CHECK(measures(game->path).length > 25);
    OK(navbake_crowd_remove_agent(crowd, thief));
    GIVES(STALE, navbake_crowd_stop(crowd, thief));
}

static void a_player_is_steered_and_a_cart_rolls(NavbakeCrowd crowd) {
    const NavbakeVector east = {2, 0};
    NavbakeAgentSettings settings = {sizeof settings, 7, 0.3, 1.7, 2.5, 9, 0.25, 2, 3, 0, 1, 0, 1, 0}, kept;
    NavbakeMovingObstacle cart = {.size = sizeof cart, .position = {4, 28, 0}, .velocity = {1, 0}, .radius = 1};
    NavbakeMovingObstacleId id;
    NavbakeAgentId player;
    NavbakeAgent agents[2];
    uint32_t count;
    OK(navbake_crowd_add_agent(crowd, at(4, 8), &settings, NULL, &player));
    settings.priority = 256;
    GIVES(INVALID_ARGUMENT, navbake_crowd_set_agent_settings(crowd, player, &settings));
    settings.priority = 255;
    OK(navbake_crowd_set_agent_settings(crowd, player, &settings));
    OK(navbake_crowd_agent_settings(crowd, player, &kept, sizeof kept));
    CHECK(memcmp(&settings, &kept, sizeof kept) == 0);

    OK(navbake_crowd_set_velocity(crowd, player, east));
    OK(navbake_crowd_add_moving_obstacle(crowd, &cart, &id));
    OK(navbake_crowd_update(crowd, 1, NULL));
    OK(navbake_crowd_agents(crowd, agents, 2, sizeof *agents, &count));
    CHECK(count == 1 && agents[0].id == player && agents[0].state == NAVBAKE_STATE_STEERED);
    CHECK(fabs(agents[0].velocity.x - 2) < 0.01 && agents[0].position.x > 5);
    OK(navbake_crowd_stop(crowd, player));
    CHECK(look_at(crowd, player).state == NAVBAKE_STATE_IDLE);

    OK(navbake_crowd_moving_obstacle(crowd, id, &cart, sizeof cart));
    CHECK(fabs(cart.position.x - 5) < 1e-5 && cart.height == 4.5);
    cart.height = 2;
    OK(navbake_crowd_set_moving_obstacle(crowd, id, &cart));
    OK(navbake_crowd_moving_obstacle(crowd, id, &cart, sizeof cart));
    CHECK(cart.height == 2);
    OK(navbake_crowd_remove_moving_obstacle(crowd, id));
    GIVES(STALE, navbake_crowd_set_moving_obstacle(crowd, id, &cart));
}

static void a_squad_marches_and_its_copies_keep_step(const Game *game) {
    NavbakeGroupOrder order = {.size = sizeof order, .formation = 99, .goal = {14, 22, 0}, .facing = {0, 1}};
    NavbakeAgentSettings settings;
    NavbakeAgentId squad[4];
    NavbakeCrowd crowds[3];
    uint32_t length;
    OK(navbake_crowd_create(game->mesh, &crowds[0]));
    OK(navbake_agent_settings_init(0.4, 3, &settings, sizeof settings));
    for (int i = 0; i < 4; i++) OK(navbake_crowd_add_agent(crowds[0], at(4 + i, 8), &settings, NULL, &squad[i]));
    GIVES(UNSUPPORTED, navbake_crowd_order_group(crowds[0], squad, 4, &order));
    order.formation = NAVBAKE_FORMATION_RANKS;
    GIVES(INVALID_ARGUMENT, navbake_crowd_order_group(crowds[0], squad, 4, &order));
    order.files = 2;
    GIVES(NULL, navbake_crowd_order_group(crowds[0], NULL, 4, &order));
    OK(navbake_crowd_order_group(crowds[0], squad, 4, &order));
    OK(navbake_crowd_update(crowds[0], 1, NULL));

    OK(navbake_crowd_clone(crowds[0], &crowds[1]));
    OK(navbake_crowd_save(crowds[0], NULL, NULL, 0, &length));
    uint8_t *bytes = malloc(length);
    GIVES(BUFFER_TOO_SMALL, navbake_crowd_save(crowds[0], NULL, bytes, length - 1, &length));
    OK(navbake_crowd_save(crowds[0], NULL, bytes, length, &length));
    GIVES(FILE_DAMAGED, navbake_crowd_restore(game->mesh, bytes, length - 1, NULL, &crowds[2]));
    OK(navbake_crowd_restore(game->mesh, bytes, length, NULL, &crowds[2]));
    free(bytes);
    for (int second = 0; second < 14; second++) {
        for (int i = 0; i < 3; i++) {
            OK(navbake_crowd_update(crowds[i], 1, NULL));
            CHECK(apart(look_at(crowds[i], squad[3]).position, look_at(crowds[0], squad[3]).position) == 0);
        }
    }
    for (int i = 0; i < 4; i++) {
        const NavbakePosition place = look_at(crowds[2], squad[i]).position;
        CHECK(fabs(fabs(place.x - 14) - 0.6) < 0.1 && fabs(fabs(place.y - 22) - 0.6) < 0.1);
    }
    for (int i = 0; i < 3; i++) OK(navbake_crowd_destroy(crowds[i]));
}

void test_crowds(const Game *game) {
    NavbakeCrowd crowd;
    NavbakeCrowdSettings settings;
    OK(navbake_crowd_create(game->mesh, &crowd));
    OK(navbake_crowd_settings(crowd, &settings, sizeof settings));
    settings.search_budget *= 2;
    settings.threads = 2;
    OK(navbake_crowd_set_settings(crowd, &settings));
    OK(navbake_crowd_settings(crowd, &settings, sizeof settings));
    CHECK(settings.search_budget == 8192 && settings.replan_interval == 5 && settings.threads == 2);
    a_thief_takes_the_window(game, crowd);
    a_player_is_steered_and_a_cart_rolls(crowd);
    OK(navbake_crowd_destroy(crowd));
    a_squad_marches_and_its_copies_keep_step(game);
}
