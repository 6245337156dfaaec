package org.example.scanned;

/** No bean, in a package that an application scans. */
public final class Meter {

    private Meter() {}

    public static long millis() {
        return System.currentTimeMillis();
    }
}
