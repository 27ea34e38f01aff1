<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes Quarkus look inside this jar when it is a dependency of a server with providers of its own. -->
<beans xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0" bean-discovery-mode="annotated"/>
