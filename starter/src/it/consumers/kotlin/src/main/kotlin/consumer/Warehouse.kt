package consumer

import kotlinx.coroutines.flow.Flow

data class Item(val sku: String, val quantity: Int = 1, val tags: List<String> = listOf("new"), val note: String?)

sealed interface Delivery {
    object Pending : Delivery

    data object Lost : Delivery

    data class Shipped(val carrier: String) : Delivery
}

interface Warehouse {
    suspend fun stockOf(sku: String): Int

    suspend fun find(sku: String): Item?

    suspend fun items(): List<Item>

    suspend fun reserve(sku: String)

    fun arrivals(): Flow<Item>

    fun deliveryOf(order: String): Delivery

    fun shelfOf(sku: String, site: String = "main"): String
}
