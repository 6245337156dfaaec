package consumer.r2dbc;

import org.springframework.data.repository.reactive.ReactiveCrudRepository;

public interface Transfers extends ReactiveCrudRepository<Transfer, Long> {}
