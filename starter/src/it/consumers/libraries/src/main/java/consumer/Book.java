package consumer;

import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Reference;

public class Book {

    @Id
    public Long id;

    public String title;

    @Reference
    public Book sequel;

    Book(Long id, String title) {
        this.id = id;
        this.title = title;
    }
}
