package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.common.Notifier;

/** Drops WireMock's log: whatever matters in it fails the test. */
final class SilentNotifier implements Notifier {

    @Override
    public void info(String message) {}

    @Override
    public void error(String message) {}

    @Override
    public void error(String message, Throwable cause) {}
}
