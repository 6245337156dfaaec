package consumer

import org.springframework.stereotype.Service
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit

@Service
class Tariff {
    fun fee(): Int = error("Only a mock has a fee")
}

@Service
class Shop(private val warehouse: Warehouse, private val tariff: Tariff) {
    private val pool = Executors.newSingleThreadExecutor()

    val feeAtStart = tariff.fee()

    suspend fun buy(sku: String): Boolean {
        val available = warehouse.stockOf(sku) > 0
        if (available) warehouse.reserve(sku)
        return available
    }

    fun traceLater(order: String) = pool.execute {
        TimeUnit.HOURS.sleep(1)
        warehouse.deliveryOf(order)
    }
}
