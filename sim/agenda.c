#include "sim/agenda.h"

static bool comes_before(struct appointment a, struct appointment b)
{
    if (a.due_ns != b.due_ns) {
        return a.due_ns < b.due_ns;
    }
    return a.actor->kind != b.actor->kind ? a.actor->kind < b.actor->kind
                                          : a.actor->index < b.actor->index;
}

static void put(struct agenda *agenda, uint32_t slot, struct appointment appointment)
{
    agenda->heap[slot] = appointment;
    appointment.actor->slot = slot;
}

/* Lets `appointment` rise or sink from the vacant `slot` to where it belongs. */
static void settle(struct agenda *agenda, uint32_t slot, struct appointment appointment)
{
    const struct appointment *heap = agenda->heap;
    for (; slot > 1 && comes_before(appointment, heap[slot / 2]); slot /= 2) {
        put(agenda, slot, heap[slot / 2]);
    }
    for (uint32_t child; (child = 2 * slot) <= agenda->count; slot = child) {
        child += child < agenda->count && comes_before(heap[child + 1], heap[child]);
        if (!comes_before(heap[child], appointment)) {
            break;
        }
        put(agenda, slot, heap[child]);
    }
    put(agenda, slot, appointment);
}

void agenda_set(struct agenda *agenda, struct actor *actor, int64_t due_ns)
{
    const uint32_t slot = actor->slot ? actor->slot : ++agenda->count;
    settle(agenda, slot, (struct appointment){due_ns, actor});
}

void agenda_drop(struct agenda *agenda, struct actor *actor)
{
    const uint32_t slot = actor->slot;
    if (slot == 0) {
        return;
    }
    actor->slot = 0;
    const struct appointment last = agenda->heap[agenda->count--];
    if (slot <= agenda->count) {
        settle(agenda, slot, last);
    }
}
