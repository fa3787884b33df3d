/* What commands do to the log, and which are refused. */
#include "tests/unit/check.h"
#include "tests/unit/sim/rig.h"

TEST(logs_follow_the_rules_of_their_format_however_time_is_sliced)
{
    static const char *const cases[][2] = {
        {"start\nset motor X P=4\nwait 2.5\nstop", "0;0;0 1;0.5;0 2;1.5;0 2.5;2;0 "},
        {"start\nwait 2\nstop", "0;0;0 1;0;0 2;0;0 "},
        {"set pen P off\nstart\nwait 1.5\nset pen P on\nwait 1\nset pen P off\nwait 2\nstop",
         "0;-;- 2;0;0 2.5;-;- "},
        {"start\nwait 1\nset pen P off\nset pen P off\nwait 1\nstop", "0;0;0 1;-;- "},
        {"start\nwait 1\nset pen P off\nset pen P on\nstop", "0;0;0 1;-;- 1;0;0 "},
        {"start\nwait 1.1\nset log dT=0.25\nwait 0.5\nstop",
         "0;0;0 1;0;0 1.25;0;0 1.5;0;0 1.6;0;0 "},
        {"start\nmove pen P X=1 Y=0\nline pen P X=1 Y=1\nwait idle\nstop",
         "0;-;- 2;1;0 3;1;0.5 4;1;1 "},
    };
    static const int64_t slices_ns[] = {0, 7 * NS_PER_MS, 500 * NS_PER_MS};
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(slices_ns); i++) {
        struct rig *rig = rig_create(i % 2 == 0);
        rig->slice_ns = slices_ns[i % COUNT_OF(slices_ns)];
        rig_say(rig, RIG_PLOTTER "%s", cases[i / COUNT_OF(slices_ns)][0]);
        CHECK_TEXT(rig->log, cases[i / COUNT_OF(slices_ns)][1]);
        rig_destroy(rig);
    }
}

TEST(a_command_that_does_not_fit_the_world_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"create motor x", "named X already"},
        {"attach Y with x of P", "an axis takes one motor"},
        {"create motor LEFT\nset motor LFET S=1", "did you mean LEFT?"},
        {"set pen NOBODY on", "create pen NOBODY"},
        {"set motor X P=1", "only after 'start'"},
        {"stop", "only after 'start'"},
        {"start\ncreate pen Q", "only before 'start'"},
        {"start\nstart", "started already"},
        {"set pen P lift=X", "cannot also lift"},
        {"start\nline pen P X=1 Y=1\nset motor X P=0", "following a path"},
        {"set pen P area=0,0,5,5\nstart\nline pen P X=6 Y=1", "outside the work area"},
        {"start\narc pen P cw X=10 Y=0 R=4", "too small"},
        {"start\narc pen P cw X=10 Y=0 I=4", "radius is 4 at its start but 6"},
        {"set pen P geometry=twoarm\nstart\nmove pen P X=5 Y=-1", "out of reach"},
        {"set pen P geometry=twoarm\nset pen P home=0,5\nstart\narc pen P ccw X=20 Y=5 I=10",
         "out of reach"},
        {"create pen Q\nattach X with x of Q\nstart\nline pen Q X=1 Y=1", "no motor on y"},
        {"start\nset motor X S=0.001\nset motor X P=1000000000", "100 years"},
        {"start\nline pen P X=1000000000 Y=0 F=0.001", "100 years"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig *rig = rig_create(false);
        check_context("%s", cases[i][0]);
        rig_say(rig, RIG_PLOTTER "%s", cases[i][0]);
        CHECK_EQUAL(rig->refusals, 1);
        CHECK_HAS(rig->why, cases[i][1]);
        rig_destroy(rig);
    }
}

TEST(pens_on_the_same_motors_each_draw_but_travel_once)
{
    struct rig *rig = rig_create(false);
    rig_say(rig, RIG_PLOTTER "create pen Q\nattach X with x of Q\nattach Y with y of Q\nstart\n"
                             "set motor X P=3\nwait idle\nset pen P off\nset pen Q off\n"
                             "set motor Y P=4\nwait idle\nstop");
    CHECK_NEAR(world_totals(rig->world).drawn, 6, 1e-9);
    CHECK_NEAR(world_totals(rig->world).travel, 4, 1e-9);
    CHECK_NEAR(world_totals(rig->world).drawing_s, 4, 1e-9);
    CHECK_NEAR(world_totals(rig->world).travel_s, 5, 1e-9);
    rig_destroy(rig);
}

TEST(only_a_pen_that_was_lowered_leaves_a_dot)
{
    struct rig *rig = rig_create(false);
    rig_say(rig, RIG_PLOTTER "start\nwait 1\nset pen P off");
    CHECK(box_is_empty(world_totals(rig->world).bounds));
    rig_say(rig, "set motor X P=2\nwait idle\nset pen P on\nset pen P off");
    CHECK_POINT(world_totals(rig->world).bounds.min, 2, 0, 0);
    rig_destroy(rig);
}
