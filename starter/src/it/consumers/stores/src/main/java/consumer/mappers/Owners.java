package consumer.mappers;

import java.util.List;

public interface Owners {

    List<String> all();

    void add(String owner);
}
