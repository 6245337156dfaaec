package io.moduletest.integration.htmlunit;

import java.io.IOException;
import org.htmlunit.Page;
import org.htmlunit.StringWebResponse;
import org.htmlunit.WebClient;
import org.htmlunit.WebConnection;
import org.htmlunit.WebRequest;
import org.htmlunit.WebResponse;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.htmlunit.MockMvcWebConnection;

/** Gets pages from {@link MockMvc}, and takes a path for a URL. It opens no connection: other hosts' pages and scripts are empty. */
final class SliceBrowser extends WebClient {

    SliceBrowser(MockMvc mockMvc) {
        WebConnection slice = new MockMvcWebConnection(mockMvc, this);
        setWebConnection(new WebConnection() {
            @Override
            public WebResponse getResponse(WebRequest request) throws IOException {
                return request.getUrl().getHost().equals("localhost")
                        ? slice.getResponse(request)
                        : new StringWebResponse("", request.getUrl());
            }

            @Override
            public void close() throws IOException {
                slice.close();
            }
        });
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals") // As in the superclass.
    public <P extends Page> P getPage(String url) throws IOException {
        return super.getPage(url.startsWith("/") ? "http://localhost" + url : url);
    }
}
