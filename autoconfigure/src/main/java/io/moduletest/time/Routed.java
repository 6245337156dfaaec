package io.moduletest.time;

/** A pool that a timeline can drive. */
interface Routed {

    PoolRoute route();
}
