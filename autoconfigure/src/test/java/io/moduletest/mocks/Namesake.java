package io.moduletest.mocks;

/** Shares its simple name with a type in another package. */
interface Namesake {
    String name();
}
