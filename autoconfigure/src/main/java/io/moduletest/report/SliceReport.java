package io.moduletest.report;

/** Carries the report as a suppressed exception, so that the failure itself keeps its type and message. */
final class SliceReport extends RuntimeException {

    SliceReport(String text) {
        super("\n" + text, null, false, false);
    }
}
