// What a game gets wrong, and a game that was built with a later header.
#include <pthread.h>

#include "test.h"

static int message_has(const char *part) {
    char message[256];
    uint32_t count;
    OK(navbake_last_message(message, sizeof message, &count));
    return strstr(message, part) != NULL;
}

static void bad_files_are_told_apart(void) {
    NavbakeMesh mesh;
    uint64_t length;
    uint8_t *file = read_file("keep-v1.nav", &length);
    OK(navbake_mesh_from_bytes(file, length, &mesh));
    OK(navbake_mesh_destroy(mesh));
    GIVES(FILE_UNREADABLE, navbake_mesh_load("missing.nav", &mesh));
    CHECK(mesh.id == 0 && message_has("missing.nav"));
    GIVES(FILE_TRUNCATED, navbake_mesh_from_bytes(file, length / 2, &mesh));
    GIVES(FILE_FOREIGN, navbake_mesh_from_bytes(file + 1, length - 1, &mesh));
    file[length / 2] ^= 1;
    GIVES(FILE_DAMAGED, navbake_mesh_from_bytes(file, length, &mesh));
    GIVES(NULL, navbake_mesh_from_bytes(NULL, length, &mesh));
    GIVES(NULL, navbake_mesh_load(NULL, &mesh));
    GIVES(NULL, navbake_mesh_load("keep-v1.nav", NULL));
    GIVES(INVALID_ARGUMENT, navbake_mesh_load("caf\xe9.nav", &mesh));
    free(file);
}

static void bad_handles_are_refused(const Game *game) {
    const NavbakeQuery null = {0}, mistyped = {game->mesh.id}, garbage = {UINT64_MAX};
    NavbakeQuery old, fresh;
    NavbakePlace place = at(4, 8);
    OK(navbake_query_create(game->mesh, &old));
    OK(navbake_query_destroy(old));
    OK(navbake_query_create(game->mesh, &fresh));
    GIVES(INVALID_HANDLE, navbake_query_locate(old, place, NULL, &place));
    CHECK(message_has("the query was destroyed"));
    GIVES(INVALID_HANDLE, navbake_query_destroy(old));
    GIVES(INVALID_HANDLE, navbake_query_destroy(mistyped));
    GIVES(INVALID_HANDLE, navbake_query_destroy(garbage));
    GIVES(NULL, navbake_query_locate(null, place, NULL, &place));
    OK(navbake_query_destroy(null));
    GIVES(NULL, navbake_query_relocate(fresh, place, 2, NULL, &place));
    GIVES(INVALID_ARGUMENT, navbake_query_locate(fresh, at(NAN, 8), NULL, &place));
    place.polygon.first = place.polygon.second = 12345;
    GIVES(OTHER_MESH, navbake_query_locate(fresh, place, NULL, &place));
    GIVES(NOT_FOUND, navbake_mesh_marker(game->mesh, "nowhere", &place.position));
    CHECK(place.position.x == 4);
    OK(navbake_query_destroy(fresh));
}

static void short_buffers_get_what_fits(const Game *game) {
    NavbakePosition points[2] = {{0, 0, 0}, {77, 0, 0}};
    NavbakeName name;
    char text[5] = "????";
    uint32_t count;
    OK(navbake_query_find_path(game->query, at(4, 8), at(40, 15), NULL, game->path));
    GIVES(BUFFER_TOO_SMALL, navbake_path_points(game->path, points, 1, &count));
    CHECK(count == measures(game->path).points && points[0].x == 4 && points[1].x == 77);
    GIVES(NULL, navbake_path_points(game->path, NULL, 1, &count));
    GIVES(NULL, navbake_path_points(game->path, points, 2, NULL));
    OK(navbake_name_from_text("ab\xc3\xa9", &name));
    GIVES(BUFFER_TOO_SMALL, navbake_name_text(name, text, 4, &count));
    CHECK(count == 5 && strcmp(text, "ab") == 0);
    GIVES(NOT_FOUND, navbake_name_text(UINT32_MAX, text, 4, &count));
    GIVES(BUFFER_TOO_SMALL, navbake_last_message(text, 4, &count));
    CHECK(message_has("not a number that navbake gave out"));
}

static void later_structs_are_served(const Game *game) {
    struct { NavbakeOptions known; uint64_t added; } options = {{.size = sizeof options}, 0};
    struct { NavbakeArea known; uint64_t added; } areas[2];
    NavbakePlace place = at(4, 8);
    uint32_t count;
    memset(areas, 0xff, sizeof areas);
    OK(navbake_mesh_areas(game->mesh, &areas[0].known, 2, sizeof *areas, &count));
    CHECK(areas[1].known.cost == 3 && areas[0].added == 0 && areas[1].added == 0);
    GIVES(INVALID_ARGUMENT, navbake_mesh_areas(game->mesh, &areas[0].known, 2, 8, &count));
    OK(navbake_query_locate(game->query, place, &options.known, &place));
    options.added = 1;
    GIVES(UNSUPPORTED, navbake_query_locate(game->query, place, &options.known, &place));
    options.known = (NavbakeOptions){.size = sizeof options.known, .mode = 3};
    GIVES(UNSUPPORTED, navbake_query_locate(game->query, place, &options.known, &place));
    options.known = (NavbakeOptions){.size = sizeof options.known, .flags = 8};
    GIVES(UNSUPPORTED, navbake_query_locate(game->query, place, &options.known, &place));
    options.known = (NavbakeOptions){.size = 0};
    GIVES(INVALID_ARGUMENT, navbake_query_locate(game->query, place, &options.known, &place));
}

static void *share_a_query(void *shared) {
    const Game *game = shared;
    CHECK(!message_has(" "));
    for (int i = 0; i < 2000; i++) {
        double cost;
        const NavbakeStatus status = navbake_query_find_cost(game->query, at(4, 8), at(9, 8), NULL, &cost);
        CHECK(status == NAVBAKE_STATUS_OK ? fabs(cost - 5) < 1e-5 : status == NAVBAKE_STATUS_BUSY);
    }
    return NULL;
}

static void threads_that_share_a_query_get_its_answer_or_busy(const Game *game) {
    Game shared = *game;
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) CHECK(pthread_create(&threads[i], NULL, share_a_query, &shared) == 0);
    for (int i = 0; i < 3; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

void test_mistakes(const Game *game) {
    bad_files_are_told_apart();
    bad_handles_are_refused(game);
    short_buffers_get_what_fits(game);
    later_structs_are_served(game);
    threads_that_share_a_query_get_its_answer_or_busy(game);
}
