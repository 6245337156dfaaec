package io.moduletest.settings;

import io.moduletest.settings.Node.Mapping;
import io.moduletest.settings.Node.Scalar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The checked content of one document. A null stands for a key that the document does not set. */
record Layer(
        @Nullable Boolean verbose,
        @Nullable Boolean redirect,
        @Nullable Boolean blockUndeclaredHttp,
        TimeLayer time,
        @Nullable List<Scalar> fakes,
        Map<String, Node> fixtures,
        List<MockSettings> mocks,
        List<ServiceLayer> services,
        List<PresetLayer> presets) {

    static final String RELAXED_ROOT = "moduletest";

    static final Keys KEYS = new Keys(
            "module-test",
            "mocks",
            "http",
            "presets",
            "fixtures",
            "fakes",
            "time",
            "verbose",
            "redirect",
            "block-undeclared-http");

    private static final Keys ROOT = new Keys("the document", "module-test");

    /** Whether a top-level key or a property name lies under {@code module-test}. */
    static boolean isOurs(String key) {
        int dot = key.indexOf('.');
        return Names.relaxed(dot < 0 ? key : key.substring(0, dot)).equals(RELAXED_ROOT);
    }

    static Layer read(Mapping document, UnaryOperator<String> placeholders) {
        Section section = new Section(document, ROOT, placeholders).section("module-test", KEYS);
        Map<String, Node> fixtures = new HashMap<>();
        for (Node.Entry fixture : section.named("fixtures", null)) {
            if (fixture.value().isNull()) {
                throw fixture.location()
                        .error("The fixture " + Names.quote(fixture.key())
                                + " has no value. Write {} for an empty one.");
            }
            fixtures.put(fixture.key(), fixture.value());
        }
        return new Layer(
                section.bool("verbose"),
                section.bool("redirect"),
                section.bool("block-undeclared-http"),
                TimeLayer.read(section.section("time", TimeLayer.KEYS)),
                section.texts("fakes"),
                fixtures,
                MockSettings.readAll(section, null),
                ServiceLayer.readAll(section, null),
                PresetLayer.readAll(section));
    }

    /** The value in the first of the layers that sets it. */
    static <L, T> Optional<T> first(List<L> layers, Partial<L, T> key) {
        for (L layer : layers) {
            T value = key.apply(layer);
            if (value != null) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }
}
