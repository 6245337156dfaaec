package consumer;

import org.springframework.data.jpa.repository.JpaRepository;

public interface Notes extends JpaRepository<Note, String> {}
