#include "check.h"
#include "store/ring.h"

#include <pthread.h>
#include <sched.h>

enum {
    RECORDS = 20000
};

static size_t size_of(uint32_t number) {
    return (number * 2654435761U >> 16) % 400;
}

static void *produce(void *queue) {
    for (uint32_t number = 0; number < RECORDS; number++) {
        unsigned char *bytes = NULL;
        while ((bytes = ring_reserve(queue, number, size_of(number))) == NULL) {
            sched_yield();
        }
        memset(bytes, (int)(number % 251), size_of(number));
        ring_publish(queue);
    }
    return NULL;
}

static void records_of_any_size_cross_threads_whole_and_in_order(void **state) {
    (void)state;
    ring *queue = ring_create(1 << 18);
    pthread_t producer;
    assert_int_equal(pthread_create(&producer, NULL, produce, queue), 0);
    for (uint32_t number = 0; number < RECORDS; sched_yield()) {
        ring_record record;
        for (ring_open_batch(queue); ring_next(queue, &record); number++) {
            unsigned char expected[400];
            memset(expected, (int)(number % 251), sizeof expected);
            assert_int_equal(record.kind, number);
            assert_int_equal(record.size, size_of(number));
            assert_int_equal((uintptr_t)record.data % sizeof(double), 0);
            assert_memory_equal(record.data, expected, record.size);
        }
        ring_close_batch(queue);
    }
    pthread_join(producer, NULL);
    assert_true(ring_is_empty(queue));
    ring_destroy(queue);
}

static void a_full_ring_refuses_until_a_batch_is_closed(void **state) {
    (void)state;
    ring *queue = ring_create(128);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(ring_is_half_full(queue), i >= 2);
        assert_non_null(ring_reserve(queue, 1, 24));
        ring_publish(queue);
    }
    ring_open_batch(queue);
    assert_null(ring_reserve(queue, 1, 1));
    ring_close_batch(queue);
    assert_non_null(ring_reserve(queue, 1, 48));
    assert_true(ring_is_empty(queue));
    ring_destroy(queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_of_any_size_cross_threads_whole_and_in_order),
        cmocka_unit_test(a_full_ring_refuses_until_a_batch_is_closed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
