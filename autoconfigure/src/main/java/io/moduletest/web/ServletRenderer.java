package io.moduletest.web;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.convert.ConversionService;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.BindingResult;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.ViewResolver;
import org.springframework.web.servlet.i18n.FixedLocaleResolver;
import org.springframework.web.servlet.view.ContentNegotiatingViewResolver;
import org.springframework.web.servlet.view.InternalResourceView;

/** Renders a view as {@code DispatcherServlet} would after a handler has returned its name. */
final class ServletRenderer implements ResolvedViews.Renderer {

    private final WebApplicationContext context;

    ServletRenderer(WebApplicationContext context) {
        this.context = context;
    }

    @Override
    public @Nullable String render(String name, Map<String, ?> model) throws Exception {
        MockHttpServletRequest request = new MockHttpServletRequest(context.getServletContext(), "GET", "/");
        MockHttpServletResponse response = new MockHttpServletResponse();
        response.setDefaultCharacterEncoding(StandardCharsets.UTF_8.name());
        ConversionService conversion = context.getBean("mvcConversionService", ConversionService.class);
        Locale locale = localeOf(request);
        request.setAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE, context);
        request.setAttribute(DispatcherServlet.LOCALE_RESOLVER_ATTRIBUTE, new FixedLocaleResolver(locale));
        request.setAttribute(ConversionService.class.getName(), conversion);

        RequestAttributes outerRequest = RequestContextHolder.getRequestAttributes();
        LocaleContext outerLocale = LocaleContextHolder.getLocaleContext();
        RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request, response));
        LocaleContextHolder.setLocale(locale);
        try {
            View view = resolve(name, locale);
            if (view == null) {
                return null;
            }
            view.render(withBindingResults(model, conversion), request, response);
            return response.getContentAsString();
        } finally {
            LocaleContextHolder.setLocaleContext(outerLocale);
            RequestContextHolder.setRequestAttributes(outerRequest);
        }
    }

    private Locale localeOf(MockHttpServletRequest request) {
        return LocaleContextHolder.getLocaleContext() != null
                ? LocaleContextHolder.getLocale()
                : context.getBean(DispatcherServlet.LOCALE_RESOLVER_BEAN_NAME, LocaleResolver.class)
                        .resolveLocale(request);
    }

    private @Nullable View resolve(String name, Locale locale) throws Exception {
        for (ViewResolver resolver :
                context.getBeanProvider(ViewResolver.class).orderedStream().toList()) {
            View view =
                    resolver instanceof ContentNegotiatingViewResolver ? null : resolver.resolveViewName(name, locale);
            // The last resolver forwards any name to a servlet container, and there is none.
            if (view != null && !(view instanceof InternalResourceView)) {
                return view;
            }
        }
        return null;
    }

    /** Form fields are formatted through the binding result of their object. */
    private static Map<String, Object> withBindingResults(Map<String, ?> model, ConversionService conversion) {
        Map<String, Object> complete = new LinkedHashMap<>(model);
        model.forEach((name, value) -> {
            if (value != null
                    && !name.startsWith(BindingResult.MODEL_KEY_PREFIX)
                    && !BeanUtils.isSimpleProperty(value.getClass())) {
                BeanPropertyBindingResult result = new BeanPropertyBindingResult(value, name);
                result.initConversion(conversion);
                complete.putIfAbsent(BindingResult.MODEL_KEY_PREFIX + name, result);
            }
        });
        return complete;
    }
}
