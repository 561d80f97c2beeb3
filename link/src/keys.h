/* CURVE keys. A key file has lines "secret KEY" or "public KEY", or public keys alone. */
#ifndef IADP_LINK_KEYS_H
#define IADP_LINK_KEYS_H

#include "iadp/link.h"

enum {
    IADP_KEY_LENGTH = 40,
    IADP_KEY_BYTES = 32
};

typedef struct {
    size_t count;
    char keys[256][IADP_KEY_LENGTH + 1];
} iadp_key_list;

/* Adds a public key given as text, or every public key in the file of that name. */
bool iadp_keys_add_public(iadp_key_list *list, const char *key_or_path, iadp_error *error);

bool iadp_keys_secure_client(void *handle, const iadp_link_keys *keys, iadp_error *error);

#endif
