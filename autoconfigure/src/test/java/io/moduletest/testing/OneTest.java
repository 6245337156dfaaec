package io.moduletest.testing;

import org.junit.jupiter.api.Test;

/** For a case whose point is its set-up. */
public abstract class OneTest {

    @Test
    void test() {}
}
