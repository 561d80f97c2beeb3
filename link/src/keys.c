#include "keys.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <zmq.h>

bool iadp_key_check(const char *key, iadp_error *error) {
    uint8_t bytes[IADP_KEY_BYTES];
    return (strnlen(key, IADP_KEY_LENGTH + 1) == IADP_KEY_LENGTH &&
            zmq_z85_decode(bytes, key) != NULL) ||
           iadp_fail(error, "a CURVE key is 40 characters of Z85 text, as iadp-keygen prints it");
}

/* The key on a line that starts with `label`, or NULL. */
static const char *key_on_line(char *line, const char *label) {
    iadp_error ignored;
    size_t length = strlen(line);
    while (length > 0 && strchr(" \t\r\n", line[length - 1]) != NULL) {
        line[--length] = '\0';
    }
    bool labelled = strncmp(line, label, strlen(label)) == 0;
    const char *key = labelled ? line + strlen(label) : line;
    return (labelled || strcmp(label, "public ") == 0) && iadp_key_check(key, &ignored) ? key
                                                                                        : NULL;
}

static bool add_key(iadp_key_list *list, const char *key, iadp_error *error) {
    if (list->count == sizeof list->keys / sizeof *list->keys) {
        return iadp_fail(error, "there are more than %zu keys; allow fewer", list->count);
    }
    memcpy(list->keys[list->count++], key, sizeof *list->keys);
    return true;
}

static bool read_keys(const char *path, const char *label, const char *suffix, iadp_key_list *list,
                      iadp_error *error) {
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        return iadp_fail(error, "cannot read the key file %s: %s", path, strerror(errno));
    }
    size_t before = list->count;
    bool added = true;
    char line[256];
    for (int lines = 0; added && lines < 10000 && fgets(line, sizeof line, file) != NULL; lines++) {
        const char *key = key_on_line(line, label);
        added = key == NULL || add_key(list, key, error);
    }
    explicit_bzero(line, sizeof line);
    fclose(file);
    return added && (list->count > before ||
                     iadp_fail(error, "%s holds no %skey; give the %s file that iadp-keygen wrote",
                               path, label, suffix));
}

bool iadp_key_read_secret(const char *path, char secret[41], iadp_error *error) {
    iadp_key_list list = {0};
    bool found = read_keys(path, "secret ", ".key", &list, error);
    memcpy(secret, list.keys[0], sizeof *list.keys);
    explicit_bzero(&list, sizeof list);
    return found;
}

bool iadp_keys_add_public(iadp_key_list *list, const char *key_or_path, iadp_error *error) {
    /* A path can happen to be 40 characters of Z85, so a file of that name comes first. */
    FILE *file = fopen(key_or_path, "re");
    if (file != NULL) {
        fclose(file);
    } else if (iadp_key_check(key_or_path, error)) {
        return add_key(list, key_or_path, error);
    }
    return read_keys(key_or_path, "public ", ".pub", list, error);
}

bool iadp_keys_secure_client(void *handle, const iadp_link_keys *keys, iadp_error *error) {
    if (!iadp_key_check(keys->plant_public, error) || !iadp_key_check(keys->own_secret, error)) {
        return false;
    }
    char own_public[IADP_KEY_LENGTH + 1];
    return (zmq_curve_public(own_public, keys->own_secret) == 0 &&
            zmq_setsockopt(handle, ZMQ_CURVE_SERVERKEY, keys->plant_public, IADP_KEY_LENGTH) == 0 &&
            zmq_setsockopt(handle, ZMQ_CURVE_PUBLICKEY, own_public, IADP_KEY_LENGTH) == 0 &&
            zmq_setsockopt(handle, ZMQ_CURVE_SECRETKEY, keys->own_secret, IADP_KEY_LENGTH) == 0) ||
           iadp_fail(error, "this libzmq cannot use CURVE: %s", zmq_strerror(errno));
}
