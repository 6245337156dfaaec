package consumer;

public interface Partner {

    String call();
}
