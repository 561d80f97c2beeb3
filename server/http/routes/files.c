/* The files that are compiled into the server. */
#include "common/embedded.h"
#include "http/routes.h"

#include <string.h>

static const char *type_of(const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".svg", "image/svg+xml"},
                                           {".json", "application/json"}};
    for (size_t i = 0; i < sizeof types / sizeof types[0]; i++) {
        if (strcmp(strrchr(name, '.'), types[i][0]) == 0) {
            return types[i][1];
        }
    }
    return "application/octet-stream";
}

static http_reply *serve(http_request *request, const embedded_file *table, const char *name) {
    const embedded_file *file = embedded_find(table, name);
    if (file == NULL) {
        fail_as(&request->why, FAILURE_NOT_FOUND,
                "There is no such file. The dashboard is at /, and the API under /api/v1.");
        return NULL;
    }
    return reply_constant(request, file->data, file->size, type_of(file->name));
}

http_reply *get_dashboard(http_request *request) {
    return serve(request, embedded_dashboard, request->name[0] ? request->name : "index.html");
}

http_reply *get_protocol_schema(http_request *request) {
    return serve(request, embedded_schemas, "plant-protocol.schema.json");
}
