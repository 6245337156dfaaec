package org.example.inherited;

/** Stands for an interface that an application gets from outside its packages. */
public interface Aging {

    default long today() {
        return System.currentTimeMillis();
    }
}
