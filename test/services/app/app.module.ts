import { Controller, Module, Post, Req } from '@nestjs/common'
import { placeOrder, upload } from './orders.mjs'

@Controller()
class Orders {
  @Post('orders')
  order(request) {
    return placeOrder(request.body, request.res)
  }

  @Post('upload')
  upload(request) {
    return upload(request)
  }
}

// `@Req()` on each parameter, in a form that Biome can parse.
for (const method of ['order', 'upload']) Req()(Orders.prototype, method, 0)

@Module({ controllers: [Orders] })
export class AppModule {}
