package consumer;

public interface Journal {

    void note(String text);
}
