/* The plants that runs can name: built-in models, those given on the command line, and those
 * registered over the API, which are stored. */
#ifndef SERVER_RUNS_PLANT_REGISTRY_H
#define SERVER_RUNS_PLANT_REGISTRY_H

#include "iadp/link.h"
#include "store/store.h"

enum {
    MAX_EXTERNAL_PLANTS = 64
};

typedef struct {
    char name[IADP_NAME_CAPACITY];
    char endpoint[256];  /* empty for a built-in model */
    iadp_link_keys keys; /* empty for a plain link */
} plant_address;

static inline bool plant_is_builtin(const plant_address *address) {
    return address->endpoint[0] == '\0';
}

typedef struct plant_registry plant_registry;

/* Loads the stored plants. `secret_key` is this server's for CURVE, or empty. */
plant_registry *registry_open(run_store *store, const char *secret_key, failure *why);
void registry_close(plant_registry *registry);

/* `public_key` may be NULL. A plant that is not `stored` lasts until the server stops, and hides a
 * stored one of the same name. */
bool registry_add(plant_registry *registry, const char *name, const char *endpoint,
                  const char *public_key, bool stored, failure *why);
bool registry_remove(plant_registry *registry, const char *name, failure *why);

bool registry_find(plant_registry *registry, const char *name, plant_address *address,
                   failure *why);

/* Copies the external plants, and returns how many there are. */
size_t registry_externals(plant_registry *registry, plant_address addresses[MAX_EXTERNAL_PLANTS]);

#endif
