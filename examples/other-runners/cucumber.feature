Feature: Orders

  Scenario: Saving
    When an order is saved
