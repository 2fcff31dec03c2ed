// What the parts of the C test program share. It runs in tests/fixtures.
#ifndef TEST_H
#define TEST_H

#include <math.h>
#include <navbake.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(!!(condition), #condition, __FILE__, __LINE__)
#define GIVES(status, call) CHECK((call) == NAVBAKE_STATUS_##status)
#define OK(call) GIVES(OK, call)
#define ROOM 1024

// The keep, with a query of it and a path.
typedef struct Game {
    NavbakeMesh mesh;
    NavbakeQuery query;
    NavbakePath path;
} Game;

void check(int holds, const char *text, const char *file, int line);
NavbakePlace at(double x, double y);
NavbakePosition xy(double x, double y);
double apart(NavbakePosition a, NavbakePosition b);
int is_called(NavbakeName name, const char *text);
NavbakePathInfo measures(NavbakePath path);
// To be freed.
uint8_t *read_file(const char *name, uint64_t *length);

void test_queries(const Game *game);
void test_worlds(const Game *game);
void test_edits(const Game *game);
void test_crowds(const Game *game);
void test_mistakes(const Game *game);

#endif
