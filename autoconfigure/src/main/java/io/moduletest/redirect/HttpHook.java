package io.moduletest.redirect;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What the rewritten HTTP clients call, on any thread, inside and outside module tests. The types are loose because the
 * application may lack the libraries that define them.
 */
@API(status = API.Status.INTERNAL)
public interface HttpHook {

    /**
     * Handles one call.
     *
     * @param value what the call may replace, as {@link Call} describes
     * @param arguments what else it knows
     * @return the value or its replacement
     * @throws Exception to the client's caller, as it is
     */
    @Nullable
    Object on(Call call, @Nullable Object value, Object[] arguments) throws Exception;

    /** The places in a client that call the hook. */
    @API(status = API.Status.INTERNAL)
    enum Call {
        /** A request factory, a connector or a JDK client, the value, has been constructed. */
        CREATED,
        /** A request factory is about to use a URI. Arguments: the factory and the {@code HttpMethod}. */
        CREATE_REQUEST,
        /**
         * A transport reads what it will send with: a {@code Proxy}, an {@code Executor}, a Reactor Netty client or an
         * Apache route. Argument: the URI, or the host, of the request.
         */
        SETTING,
        /** A connector is about to use a URI. Argument: the connector. */
        CONNECT,
        /** A connector returns its {@code Mono}. Arguments: the connector, the {@code HttpMethod} and the URI. */
        CONNECTED,
        /**
         * A JDK client, the value, is about to send; a result other than null is returned in place of sending.
         * Arguments: its implementation, which calls no hook, the request and the body handler.
         */
        SEND,
        /** As {@link #SEND}, with a fourth argument if the caller gave one: the handler of pushes, or null. */
        SEND_ASYNC,
        /**
         * A client is about to follow a {@code Location}, a String, a URI or null. Argument: an object that names the
         * request which got that answer.
         */
        REDIRECT
    }
}
