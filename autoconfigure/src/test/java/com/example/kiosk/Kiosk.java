package com.example.kiosk;

@OurService
public class Kiosk {}
