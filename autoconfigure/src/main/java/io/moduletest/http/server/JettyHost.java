package io.moduletest.http.server;

import io.moduletest.support.DaemonThreads;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import wiremock.jakarta.servlet.ServletException;
import wiremock.jakarta.servlet.http.HttpServletRequest;
import wiremock.jakarta.servlet.http.HttpServletResponse;
import wiremock.org.eclipse.jetty.http.UriCompliance;
import wiremock.org.eclipse.jetty.io.EndPoint;
import wiremock.org.eclipse.jetty.server.HttpConfiguration;
import wiremock.org.eclipse.jetty.server.HttpConnectionFactory;
import wiremock.org.eclipse.jetty.server.Request;
import wiremock.org.eclipse.jetty.server.Server;
import wiremock.org.eclipse.jetty.server.ServerConnector;
import wiremock.org.eclipse.jetty.server.handler.AbstractHandler;
import wiremock.org.eclipse.jetty.util.thread.QueuedThreadPool;
import wiremock.org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;

/**
 * WireMock's own Jetty, once for the JVM, serving every {@link PooledPort}. It speaks HTTP/1.1 only: a streamed body of the
 * JDK's client does not survive the upgrade to clear-text HTTP/2.
 *
 * <p>WireMock is taken apart for speed: the benchmark's class with an HTTP stub takes 15% less time than with a pool of
 * whole {@code WireMockServer}s.
 */
final class JettyHost {

    private static final int MAX_THREADS = 1000;

    private static final int IDLE_THREAD_MILLIS = 5000;

    private static final int MAX_HEADER_BYTES = 32 * 1024;

    private final ServerConnector connector;

    JettyHost() throws Exception {
        QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 2, IDLE_THREAD_MILLIS);
        threads.setName("module-test-http");
        threads.setDaemon(true);
        threads.setReservedThreads(0);
        Server jetty = new Server(threads);

        HttpConfiguration http = new HttpConfiguration();
        http.setRequestHeaderSize(MAX_HEADER_BYTES);
        http.setResponseHeaderSize(MAX_HEADER_BYTES);
        http.setSendDateHeader(false);
        http.setSendServerVersion(false);
        http.setUriCompliance(UriCompliance.UNSAFE);
        // A client's cached connection would outlive its test, and nothing closes the clients of a closed context.
        http.setPersistentConnectionsEnabled(false);
        // Jetty would hand out its own spelling of a well-known header value.
        http.setHeaderCacheCaseSensitive(true);

        ScheduledExecutorScheduler timer = new ScheduledExecutorScheduler("module-test-http-timer", true);
        connector = new ServerConnector(jetty, null, timer, null, 0, 1, new HttpConnectionFactory(http));
        connector.setHost(PooledPort.HOST);
        connector.setIdleTimeout(0);
        jetty.addConnector(connector);
        jetty.setHandler(new Dispatcher());
        jetty.start();
        // A JVM that exits waits 300 ms for a thread in native code, which is where the selector sits.
        Runtime.getRuntime().addShutdownHook(DaemonThreads.create("module-test-http-stop", this::stopSelecting));
    }

    private void stopSelecting() {
        try {
            connector.getSelectorManager().stop();
        } catch (Exception ex) {
            // The JVM is ending, and closes what is left.
        }
    }

    /** Serves the connections of a channel until the result is closed, which also closes the channel. */
    Closeable accept(ServerSocketChannel channel) {
        Closeable acceptor = connector.getSelectorManager().acceptor(channel);
        return () -> {
            acceptor.close();
            // A channel goes on accepting for as long as a selector holds it.
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
            while (channel.isRegistered() && System.nanoTime() - deadline < 0) {
                LockSupport.parkNanos(100_000);
            }
            channel.close();
        };
    }

    void disconnect(int port) {
        for (EndPoint connection : connector.getConnectedEndPoints()) {
            if (connection.getLocalSocketAddress() instanceof InetSocketAddress local && local.getPort() == port) {
                connection.close();
            }
        }
    }

    private static final class Dispatcher extends AbstractHandler {

        @Override
        public void handle(String target, Request jetty, HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            jetty.setHandled(true);
            response.setHeader("Connection", "close");
            PooledPort port = PooledPort.find(request.getLocalPort());
            StubEndpoint endpoint = port == null ? null : port.endpoint();
            if (endpoint == null) {
                response.setStatus(HttpServletResponse.SC_GONE);
                response.getOutputStream().print("The module test that used this port has ended.");
            } else {
                new WireMockCall(endpoint, jetty).run();
            }
        }
    }
}
