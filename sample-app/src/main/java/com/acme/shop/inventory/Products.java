package com.acme.shop.inventory;

import java.util.List;
import org.springframework.data.repository.CrudRepository;

interface Products extends CrudRepository<Product, String> {

    List<Product> findByOnHandLessThan(int limit);
}
