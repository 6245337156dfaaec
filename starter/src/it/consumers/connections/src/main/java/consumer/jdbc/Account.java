package consumer.jdbc;

import org.springframework.data.annotation.Id;
import org.springframework.data.relational.core.mapping.Table;

// With several Spring Data modules on the class path, a repository is found only for an annotated entity.
@Table
public record Account(@Id Long id, String owner) {}
