package consumer;

public interface Outbox {

    void send(String text);
}
