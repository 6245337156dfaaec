package io.moduletest.mocks.elsewhere;

/** Has a method that no subclass in another package can override. */
public class ForeignBase {

    String hidden() {
        return "real";
    }

    public static String callHidden(ForeignBase target) {
        return target.hidden();
    }
}
