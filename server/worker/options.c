#include "worker/options.h"

#include "common/arguments.h"
#include "sweeps/scheduler.h"

#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "Usage: iadp-worker [OPTION]... SPEC\n"
    "       iadp-worker [--db FILE] --import SHARD...\n"
    "Runs built-in models without a server, and prints a summary as CSV. SPEC is a JSON file, or "
    "-\n"
    "for the standard input, with the body of POST /runs or of POST /sweeps.\n"
    "\n"
    "  --db FILE       the database to make or add to (iadp.db); iadp-server opens it as it is\n"
    "  --source FILE   the database with the run that from_run names (the same one)\n"
    "  --workers N     how many runs go at once (one for each core)\n"
    "  --shard I/N     do only part I of N of the sweep, counted from 1\n"
    "  --shard slurm   do the part of this task of a Slurm job array\n"
    "  --import        add the runs in each SHARD to the database, also while a server has it\n"
    "  --help, --version\n"
    "\n"
    "The exit status is 0 if every run has a result, even a fault such as a tripped limit.\n";

static bool read_variable(const char *name, long least, long *value, iadp_error *error) {
    const char *text = getenv(name);
    return text != NULL
               ? argument_read_count(name, text, least, INT32_MAX, value, error)
               : iadp_fail(error, "--shard slurm needs a job array, and %s is not set.", name);
}

static bool read_slurm_shard(worker_options *options, iadp_error *error) {
    long task = 0, first = 0, last = 0;
    if (!read_variable("SLURM_ARRAY_TASK_ID", 0, &task, error) ||
        !read_variable("SLURM_ARRAY_TASK_MIN", 0, &first, error) ||
        !read_variable("SLURM_ARRAY_TASK_MAX", 0, &last, error) ||
        !read_variable("SLURM_ARRAY_TASK_COUNT", 1, &options->shards, error)) {
        return false;
    }
    options->shard = task - first + 1;
    return (last - first + 1 == options->shards && task >= first && task <= last) ||
           iadp_fail(error, "--shard slurm needs an array without gaps, such as --array=1-8. "
                            "To repeat some of its tasks, use --shard $SLURM_ARRAY_TASK_ID/8.");
}

static bool read_shard(void *context, char *text, iadp_error *error) {
    worker_options *options = context;
    if (strcmp(text, "slurm") == 0) {
        return read_slurm_shard(options, error);
    }
    char *end = NULL;
    options->shard = strtol(text, &end, 10);
    options->shards = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    return (*end == '\0' && options->shard >= 1 && options->shard <= options->shards &&
            options->shards <= INT32_MAX) ||
           iadp_fail(error,
                     "--shard takes I/N with I from 1 to N, such as 1/8, or slurm; not \"%s\".",
                     text);
}

static bool check_files(const worker_options *options, iadp_error *error) {
    if (options->task == WORKER_RUN) {
        return options->file_count == 1 || iadp_fail(error, "Name one spec file. See --help.");
    }
    if (options->source != NULL || options->shards != 0 || options->workers != 0) {
        return iadp_fail(error, "--import goes only with --db. See --help.");
    }
    return options->file_count > 0 || iadp_fail(error, "Name the shards to import. See --help.");
}

bool worker_options_read(worker_options *options, int argc, char **argv, iadp_error *error) {
    *options = (worker_options){.database = "iadp.db"};
    bool imports = false;
    const argument_option table[] = {
        {"--db", .text = &options->database},
        {"--source", .text = &options->source},
        {"--workers", .count = &options->workers, .min = 1, .max = SCHEDULER_MAX_WORKERS},
        {"--shard", .take = read_shard},
        {"--import", .flag = &imports},
        {0}};
    int first = argc;
    const command_line line = {.program = "iadp-worker",
                               .usage = {USAGE},
                               .options = table,
                               .context = options,
                               .first_operand = &first};
    arguments_result result = arguments_read(&line, argc, argv, error);
    options->task = result == ARGUMENTS_ANSWERED ? WORKER_ANSWERED
                    : imports                    ? WORKER_IMPORT
                                                 : WORKER_RUN;
    options->files = argv + first;
    options->file_count = argc - first;
    return result == ARGUMENTS_ANSWERED ||
           (result == ARGUMENTS_READ && check_files(options, error));
}
