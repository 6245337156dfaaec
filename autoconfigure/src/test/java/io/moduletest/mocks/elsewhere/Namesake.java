package io.moduletest.mocks.elsewhere;

/** Shares its simple name with a type in another package. */
interface Namesake {
    String name();
}
