#include "runs/plant_registry.h"

#include "iadp/sim.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct plant_registry {
    run_store *store;
    char secret_key[41];
    pthread_mutex_t mutex;
    size_t count;
    plant_address plants[MAX_EXTERNAL_PLANTS];
};

static bool is_model(const char *name) {
    for (size_t i = 0; iadp_sim_model_name(i) != NULL; i++) {
        if (strcmp(iadp_sim_model_name(i), name) == 0) {
            return true;
        }
    }
    return false;
}

/* With the mutex held. Returns `count` if there is none. */
static size_t index_of(const plant_registry *registry, const char *name) {
    size_t i = 0;
    while (i < registry->count && strcmp(registry->plants[i].name, name) != 0) {
        i++;
    }
    return i;
}

static plant_address make_address(const plant_registry *registry, const char *name,
                                  const char *endpoint, const char *public_key) {
    plant_address address = {0};
    snprintf(address.name, sizeof address.name, "%s", name);
    snprintf(address.endpoint, sizeof address.endpoint, "%s", endpoint);
    if (public_key != NULL) {
        snprintf(address.keys.plant_public, sizeof address.keys.plant_public, "%s", public_key);
        memcpy(address.keys.own_secret, registry->secret_key, sizeof registry->secret_key);
    }
    return address;
}

plant_registry *registry_open(run_store *store, const char *secret_key, failure *why) {
    sqlite3 *db = store_open_reader(store, why);
    plant_registry *registry = db != NULL ? calloc(1, sizeof *registry) : NULL;
    if (registry != NULL) {
        registry->store = store;
        snprintf(registry->secret_key, sizeof registry->secret_key, "%s", secret_key);
        pthread_mutex_init(&registry->mutex, NULL);
        sqlite3_stmt *row =
            sql_prepare(db, "SELECT name, endpoint, public_key FROM plants ORDER BY rowid", "");
        while (registry->count < MAX_EXTERNAL_PLANTS && sqlite3_step(row) == SQLITE_ROW) {
            registry->plants[registry->count++] =
                make_address(registry, sql_text(row, 0), sql_text(row, 1), sql_text(row, 2));
        }
        sqlite3_finalize(row);
    } else if (db != NULL) {
        fail_out_of_memory(why);
    }
    sqlite3_close(db);
    return registry;
}

void registry_close(plant_registry *registry) {
    if (registry != NULL) {
        pthread_mutex_destroy(&registry->mutex);
        free(registry);
    }
}

static bool check_plant(const plant_registry *registry, const char *name, const char *endpoint,
                        const char *public_key, iadp_error *error) {
    const plant_address *sizes = NULL;
    if (name[0] == '\0' || strlen(name) >= sizeof sizes->name) {
        return iadp_fail_field(error, "name", "must have 1 to %zu bytes.", sizeof sizes->name - 1);
    }
    if (strlen(endpoint) >= sizeof sizes->endpoint) {
        return iadp_fail_field(error, "endpoint", "must have at most %zu bytes.",
                               sizeof sizes->endpoint - 1);
    }
    if (!iadp_endpoint_check(endpoint, error)) {
        return error->field[0] == '\0' && iadp_fail_within(error, "endpoint");
    }
    if (public_key != NULL && !iadp_key_check(public_key, error)) {
        return iadp_fail_field(error, "public_key", "is not usable: %s", error->message);
    }
    return public_key == NULL || registry->secret_key[0] != '\0' ||
           iadp_fail_field(error, "public_key",
                           "needs a key for the server too: start it with --curve-key FILE.");
}

bool registry_add(plant_registry *registry, const char *name, const char *endpoint,
                  const char *public_key, bool stored, failure *why) {
    if (!check_plant(registry, name, endpoint, public_key, &why->error)) {
        return false;
    }
    pthread_mutex_lock(&registry->mutex);
    size_t index = index_of(registry, name);
    bool ok = false;
    if (is_model(name) || (stored && index < registry->count)) {
        why->kind = FAILURE_CONFLICT;
        iadp_fail_field(&why->error, "name", "\"%s\" is taken by %s plant. Choose another.", name,
                        is_model(name) ? "a built-in" : "another");
    } else if (index == MAX_EXTERNAL_PLANTS) {
        fail_as(why, FAILURE_CONFLICT, "At most %d plants can be registered. Remove one first.",
                MAX_EXTERNAL_PLANTS);
    } else if (!stored || store_execute(registry->store, NULL, why,
                                        "INSERT OR REPLACE INTO plants VALUES (?, ?, ?)", "ttt",
                                        name, endpoint, public_key)) {
        registry->plants[index] = make_address(registry, name, endpoint, public_key);
        registry->count += index == registry->count;
        ok = true;
    }
    pthread_mutex_unlock(&registry->mutex);
    return ok;
}

static bool fail_unknown(const char *name, failure *why) {
    return fail_as(why, FAILURE_NOT_FOUND,
                   "There is no plant called \"%s\". GET /api/v1/plants lists them.", name);
}

bool registry_remove(plant_registry *registry, const char *name, failure *why) {
    pthread_mutex_lock(&registry->mutex);
    size_t index = index_of(registry, name);
    bool ok =
        index < registry->count ? store_execute(registry->store, NULL, why,
                                                "DELETE FROM plants WHERE name = ?", "t", name)
        : is_model(name) ? fail_as(why, FAILURE_CONFLICT, "A built-in plant cannot be removed.")
                         : fail_unknown(name, why);
    if (ok) {
        registry->count--;
        memmove(&registry->plants[index], &registry->plants[index + 1],
                (registry->count - index) * sizeof(plant_address));
    }
    pthread_mutex_unlock(&registry->mutex);
    return ok;
}

bool registry_find(plant_registry *registry, const char *name, plant_address *address,
                   failure *why) {
    pthread_mutex_lock(&registry->mutex);
    size_t index = index_of(registry, name);
    bool external = index < registry->count;
    *address = external ? registry->plants[index] : make_address(registry, name, "", NULL);
    pthread_mutex_unlock(&registry->mutex);
    return external || is_model(name) || fail_unknown(name, why);
}

size_t registry_externals(plant_registry *registry, plant_address addresses[MAX_EXTERNAL_PLANTS]) {
    pthread_mutex_lock(&registry->mutex);
    size_t count = registry->count;
    memcpy(addresses, registry->plants, count * sizeof(plant_address));
    pthread_mutex_unlock(&registry->mutex);
    return count;
}
