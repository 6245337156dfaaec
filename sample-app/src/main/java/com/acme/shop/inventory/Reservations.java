package com.acme.shop.inventory;

import java.util.UUID;
import org.springframework.data.repository.CrudRepository;

interface Reservations extends CrudRepository<Reservation, UUID> {

    int countBySku(String sku);
}
