package io.moduletest.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A loopback server that plays the outside world. It counts connections, and answers plain HTTP with "real". */
final class Decoy {

    /** Its https origin is captured as the service "rates". */
    static final Decoy CAPTURED = new Decoy("captured");

    static final Decoy UNDECLARED = new Decoy("undeclared");

    /** The only one that may be reached. */
    static final Decoy REAL = new Decoy("real");

    private final ServerSocket server;

    private final AtomicInteger connections = new AtomicInteger();

    private Decoy(String name) {
        try {
            server = new ServerSocket(0, 50, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        System.setProperty("decoy." + name, authority());
        Thread thread = new Thread(null, this::serve, "decoy-" + name, 0, false);
        thread.setDaemon(true);
        thread.start();
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                connections.incrementAndGet();
                socket.setSoTimeout(1000);
                BufferedReader request = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
                String line;
                do {
                    line = request.readLine();
                } while (line != null && !line.isEmpty());
                String response = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 4\r\n\r\nreal";
                socket.getOutputStream().write(response.getBytes(US_ASCII));
            } catch (IOException ex) {
                // It was counted, which is all that matters.
            }
        }
    }

    String authority() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    int port() {
        return server.getLocalPort();
    }

    String http(String path) {
        return "http://" + authority() + path;
    }

    String https(String path) {
        return "https://" + authority() + path;
    }

    /** Starts the decoys before any YAML names them, and fails a test that reached one. */
    static final class Watch implements BeforeAllCallback, AfterEachCallback {

        @Override
        public void beforeAll(ExtensionContext context) {
            assertUntouched();
        }

        @Override
        public void afterEach(ExtensionContext context) {
            assertUntouched();
        }

        static void assertUntouched() {
            assertThat(CAPTURED.connections.getAndSet(0) + UNDECLARED.connections.getAndSet(0))
                    .as("connections to a decoy")
                    .isZero();
        }
    }
}
