package consumer;

public interface Ledger {

    void book(String entry);

    int balanceOf(String account);
}
