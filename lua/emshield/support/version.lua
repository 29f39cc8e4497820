return "1.2.0"
