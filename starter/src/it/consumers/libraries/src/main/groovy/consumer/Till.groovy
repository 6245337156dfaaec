package consumer

class Prices {
    int of(String sku) {
        throw new IllegalStateException('Only a mock has prices')
    }
}

class Till {
    private final Prices prices

    Till(Prices prices) {
        this.prices = prices
    }

    int total() {
        prices.of('sku-1') * 2
    }
}
