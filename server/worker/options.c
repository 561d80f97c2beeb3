#include "worker/options.h"

#include "common/arguments.h"
#include "sweeps/scheduler.h"

#include <getopt.h>
#include <stdio.h>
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

static const struct option OPTIONS[] = {
    {"db", required_argument, NULL, 'd'},      {"source", required_argument, NULL, 's'},
    {"workers", required_argument, NULL, 'w'}, {"shard", required_argument, NULL, 'S'},
    {"import", no_argument, NULL, 'i'},        {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},       {0}};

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

static bool read_shard(worker_options *options, const char *text, iadp_error *error) {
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

static bool take_option(worker_options *options, int code, const char *word, iadp_error *error) {
    switch (code) {
    case 'd':
        options->database = optarg;
        return true;
    case 's':
        options->source = optarg;
        return true;
    case 'w':
        return argument_read_count("--workers", optarg, 1, SCHEDULER_MAX_WORKERS, &options->workers,
                                   error);
    case 'S':
        return read_shard(options, optarg, error);
    case 'i':
        options->task = WORKER_IMPORT;
        return true;
    default:
        return argument_refuse(code, word, error);
    }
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
    *options = (worker_options){.task = WORKER_RUN, .database = "iadp.db"};
    for (int code = 0; (code = getopt_long(argc, argv, ":h", OPTIONS, NULL)) != -1;) {
        if (code == 'h' || code == 'v') {
            fputs(code == 'h' ? USAGE : "iadp-worker " IADP_VERSION "\n", stdout);
            options->task = WORKER_ANSWERED;
            return true;
        }
        if (!take_option(options, code, argv[optind - 1], error)) {
            return false;
        }
    }
    options->files = argv + optind;
    options->file_count = argc - optind;
    return check_files(options, error);
}
