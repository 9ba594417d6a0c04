"""The page to configure in, and the JSON API that it runs on."""
