package com.example.library.mail;

public interface Mailer {}
