package com.acme.shop.storefront;

import com.acme.shop.checkout.Checkout;
import com.acme.shop.checkout.Order;
import com.acme.shop.checkout.SoldOutException;
import jakarta.validation.Valid;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.validation.BindingResult;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.server.ResponseStatusException;

@Controller
class OrderPages {

    private final Checkout checkout;

    OrderPages(Checkout checkout) {
        this.checkout = checkout;
    }

    @GetMapping("/")
    String form(Model model) {
        model.addAttribute(new OrderForm(""));
        return "orders/new";
    }

    @PostMapping("/orders")
    String place(@Valid OrderForm orderForm, BindingResult errors) {
        if (errors.hasErrors()) {
            return "orders/new";
        }
        try {
            return "redirect:/orders/" + checkout.place(orderForm.sku()).id();
        } catch (SoldOutException ex) {
            errors.rejectValue("sku", "order.sold-out");
            return "orders/new";
        }
    }

    @GetMapping("/orders/{id}")
    String show(@PathVariable UUID id, Model model) {
        Order order = checkout.find(id).orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
        model.addAttribute("order", order);
        return "orders/show";
    }
}
