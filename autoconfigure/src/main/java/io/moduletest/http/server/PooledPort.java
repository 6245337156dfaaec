package io.moduletest.http.server;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A listening loopback port, which is lent to one test at a time and always for a service of the same name. */
@API(status = API.Status.INTERNAL)
public final class PooledPort {

    public static final String HOST = "127.0.0.1";

    /** So many ports rest before the oldest is lent again, so that a late request finds no later test on its port. */
    private static final int RESTING = 4;

    private static final int BACKLOG = 256;

    private static final Map<Integer, PooledPort> OPEN = new ConcurrentHashMap<>();

    // Guarded by itself.
    private static final Map<String, Deque<PooledPort>> IDLE = new HashMap<>();

    private final String serviceName;

    private final JettyHost host;

    private volatile int number;

    private volatile @Nullable StubbedService borrower;

    private volatile @Nullable StubEndpoint endpoint;

    // Guarded by this.
    private @Nullable Closeable listening;

    PooledPort(String serviceName, JettyHost host) {
        this.serviceName = serviceName;
        this.host = host;
    }

    static PooledPort borrow(StubbedService service, JettyHost host) {
        PooledPort port;
        synchronized (IDLE) {
            Deque<PooledPort> idle = IDLE.computeIfAbsent(service.name(), name -> new ArrayDeque<>());
            port = idle.size() > RESTING ? idle.removeFirst() : new PooledPort(service.name(), host);
        }
        port.borrower = service;
        return port;
    }

    public static @Nullable PooledPort find(int number) {
        return OPEN.get(number);
    }

    void giveBack() {
        borrower = null;
        endpoint = null;
        if (isOpen()) {
            host.disconnect(number);
            synchronized (IDLE) {
                IDLE.computeIfAbsent(serviceName, name -> new ArrayDeque<>()).addLast(this);
            }
        } else {
            OPEN.remove(number, this);
        }
    }

    /** Listens for an endpoint; after {@link #close()}, on the same number as before. */
    synchronized void open(StubEndpoint endpoint) {
        this.endpoint = endpoint;
        if (listening != null) {
            return;
        }
        try {
            ServerSocketChannel channel = ServerSocketChannel.open();
            try {
                channel.bind(address(), BACKLOG).configureBlocking(false);
            } catch (IOException ex) {
                channel.close();
                throw ex;
            }
            number = channel.socket().getLocalPort();
            OPEN.put(number, this);
            listening = host.accept(channel);
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot listen on " + HOST + ":" + number, ex);
        }
    }

    synchronized void close() {
        if (listening == null) {
            return;
        }
        try {
            listening.close();
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot close " + HOST + ":" + number, ex);
        } finally {
            listening = null;
            host.disconnect(number);
        }
    }

    synchronized boolean isOpen() {
        return listening != null;
    }

    /** It has its name, so nobody has to look that up. */
    public static InetAddress loopback() {
        try {
            return InetAddress.getByAddress(HOST, new byte[] {127, 0, 0, 1});
        } catch (UnknownHostException ex) {
            throw new IllegalStateException(ex);
        }
    }

    InetSocketAddress address() {
        return new InetSocketAddress(loopback(), number);
    }

    int number() {
        return number;
    }

    String baseUrl() {
        return "http://" + HOST + ":" + number;
    }

    public String serviceName() {
        return serviceName;
    }

    public @Nullable StubbedService borrower() {
        return borrower;
    }

    @Nullable
    StubEndpoint endpoint() {
        return endpoint;
    }
}
