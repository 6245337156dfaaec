package io.moduletest;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.context.support.DelegatingMessageSource;

/** What Spring uses when there is no message source, made at first use: its class loads the JDK's locale data. */
final class NoMessages implements MessageSource {

    @Override
    public @Nullable String getMessage(
            String code, Object @Nullable [] arguments, @Nullable String fallback, @Nullable Locale locale) {
        return Springs.EMPTY.getMessage(code, arguments, fallback, locale);
    }

    @Override
    public String getMessage(String code, Object @Nullable [] arguments, @Nullable Locale locale) {
        return Springs.EMPTY.getMessage(code, arguments, locale);
    }

    @Override
    public String getMessage(MessageSourceResolvable resolvable, @Nullable Locale locale) {
        return Springs.EMPTY.getMessage(resolvable, locale);
    }

    private static final class Springs {

        static final MessageSource EMPTY = new DelegatingMessageSource();
    }
}
