package com.acme.shop.notifications;

public interface Mailer {

    void send(String team, String text);
}
