package consumer;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;

public interface Catalogue {

    Item item();

    Discount discount();

    record Item(
            @JsonProperty("article_no") String sku,
            @JsonAlias("label") String name,
            Size size) {}

    enum Size {
        SMALL,
        LARGE;

        @JsonValue
        String code() {
            return name().substring(0, 1);
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Percentage.class, name = "percentage"))
    interface Discount {}

    record Percentage(@JsonProperty("per_cent") int value) implements Discount {}
}
