package consumer.stock;

import org.springframework.stereotype.Service;

@Service
public class Stock {

    public int count() {
        return 1;
    }
}
