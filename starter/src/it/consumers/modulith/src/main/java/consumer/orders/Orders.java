package consumer.orders;

import consumer.stock.Stock;
import org.springframework.stereotype.Service;

@Service
public class Orders {

    private final Stock stock;

    Orders(Stock stock) {
        this.stock = stock;
    }

    public boolean place() {
        return stock.count() > 0;
    }
}
