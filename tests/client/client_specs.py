SHORT = {"plant": "cart-pole", "duration": 0.2, "controller": {"type": "lqr"}}
LEARNING = {"plant": "pendulum", "duration": 0.3, "controller": {"type": "iadp"}}
ENDLESS = {**SHORT, "duration": 0, "clock": "realtime", "period": 0.01, "watchdog": 30}
