package io.moduletest.integration.urlconnection;

import io.moduletest.http.clients.ClientCall;
import io.moduletest.http.clients.ClientOwner;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HookedClient;
import io.moduletest.redirect.JdkAccess;
import io.moduletest.redirect.MethodPatch;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.URL;
import java.net.URLConnection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's {@code HttpURLConnection}. It keeps its URL, and the inner client that holds its socket is made for the stub
 * server's instead.
 */
final class UrlConnectionIntegration implements ClientRules {

    private static final String FACTORY = "org.springframework.http.client.SimpleClientHttpRequestFactory";
    private static final String CONNECTION = "sun.net.www.protocol.http.HttpURLConnection";
    private static final String SECURE = "sun.net.www.protocol.https.HttpsClient";

    @Override
    public List<String> requestFactories() {
        return List.of(FACTORY);
    }

    @Override
    public List<MethodPatch> patches() {
        return List.of(MethodPatch.onEntry(FACTORY, "prepareConnection(", (nothing, call) -> {
            boolean wraps = call[1].getClass().getName().equals("sun.net.www.protocol.https.HttpsURLConnectionImpl");
            ClientOwner.share(call[0], wraps ? JdkAccess.get(call[1], "delegate") : call[1]);
            return null;
        }));
    }

    @Override
    public List<HookedClient> clients() {
        return List.of(new HookedClient(
                "java.net.HttpURLConnection",
                MethodPatch.onEntry(
                        "sun.net.www.http.HttpClient",
                        "New(Ljava/net/URL;Ljava/net/Proxy;IZ",
                        (nothing, call) -> connect(call, 1, 2)),
                MethodPatch.onEntry(
                        SECURE,
                        "New(Ljavax/net/ssl/SSLSocketFactory;Ljava/net/URL;Ljavax/net/ssl/HostnameVerifier;Ljava/net/Proxy;",
                        (nothing, call) -> connect(call, 2, 4)),
                MethodPatch.onEntry(
                        SECURE,
                        "createSocket()",
                        (nothing, call) -> isCaptured(call[0]) ? new Socket(Proxy.NO_PROXY) : null),
                MethodPatch.onEntry(
                        SECURE, "afterConnect()", (nothing, call) -> isCaptured(call[0]) ? Void.TYPE : null),
                ClientPatches.around(
                        CONNECTION,
                        "getInputStream()",
                        (call, original) -> isAnswered(call[0])
                                ? null
                                : callOf((HttpURLConnection) call[0]).await(original)),
                MethodPatch.onResultOf(
                        CONNECTION,
                        "followRedirect()",
                        "getHeaderField",
                        (location, call) -> ClientPatches.redirect(location, ((URLConnection) call[0]).getURL()))));
    }

    private static ClientCall callOf(HttpURLConnection connection) {
        ClientCall call = ClientCall.attachedTo(connection);
        return call != null
                ? call
                : ClientCall.begin(connection, connection.getRequestMethod(), connection.getURL())
                        .attachTo(connection);
    }

    /** The arguments hold the URL and the proxy at these places, and the connection last. */
    private static @Nullable Object connect(Object[] call, int url, int proxy) throws IOException {
        if (call[call.length - 1] instanceof HttpURLConnection connection) {
            URL asked = (URL) call[url];
            String authority =
                    callOf(connection).hop(connection.getRequestMethod(), asked).authority();
            if (authority != null) {
                call[url] =
                        new URL("http://" + authority + (asked.getFile().startsWith("/") ? "" : "/") + asked.getFile());
                call[proxy] = Proxy.NO_PROXY;
            }
        }
        return null;
    }

    /** Only a captured request gives the secure client a plain URL. */
    private static boolean isCaptured(Object secureClient) {
        return ((URL) JdkAccess.get(secureClient, "url")).getProtocol().equals("http");
    }

    /** Each read of a header asks for the stream again. */
    private static boolean isAnswered(Object connection) {
        return JdkAccess.get(connection, "inputStream") != null
                || JdkAccess.get(connection, "rememberedException") != null;
    }
}
