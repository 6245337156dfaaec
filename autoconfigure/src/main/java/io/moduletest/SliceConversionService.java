package io.moduletest;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.ConverterFactory;
import org.springframework.core.convert.converter.ConverterRegistry;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.core.convert.support.ConfigurableConversionService;

/** Boot's conversions. Setting them up is slow, so a slice uses the shared ones until something adds its own. */
final class SliceConversionService implements ConfigurableConversionService {

    private volatile @Nullable ApplicationConversionService own;

    private ConversionService current() {
        return Objects.requireNonNullElseGet(own, ApplicationConversionService::getSharedInstance);
    }

    private synchronized ConverterRegistry modifiable() {
        ApplicationConversionService service = Objects.requireNonNullElseGet(own, ApplicationConversionService::new);
        own = service;
        return service;
    }

    @Override
    public boolean canConvert(@Nullable Class<?> source, Class<?> target) {
        return current().canConvert(source, target);
    }

    @Override
    public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return current().canConvert(source, target);
    }

    @Override
    public <T> @Nullable T convert(@Nullable Object value, Class<T> target) {
        return current().convert(value, target);
    }

    @Override
    public @Nullable Object convert(@Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
        return current().convert(value, source, target);
    }

    @Override
    public void addConverter(Converter<?, ?> converter) {
        modifiable().addConverter(converter);
    }

    @Override
    public <S, T> void addConverter(Class<S> source, Class<T> target, Converter<? super S, ? extends T> converter) {
        modifiable().addConverter(source, target, converter);
    }

    @Override
    public void addConverter(GenericConverter converter) {
        modifiable().addConverter(converter);
    }

    @Override
    public void addConverterFactory(ConverterFactory<?, ?> factory) {
        modifiable().addConverterFactory(factory);
    }

    @Override
    public void removeConvertible(Class<?> source, Class<?> target) {
        modifiable().removeConvertible(source, target);
    }
}
