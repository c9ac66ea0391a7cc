import Ajv from 'ajv'
import { Min, MinLength, validateSync } from 'class-validator'
import Joi from 'joi'
import * as yup from 'yup'
import { z } from 'zod'
import { failure, LOGIN } from './support.js'

// Too young, and with too short a password.
const INPUT = { ...LOGIN, age: 7 }

const zodSchema = z.object({ user: z.string(), password: z.string().min(12), age: z.number().min(18) })
const joiSchema = Joi.object({ user: Joi.string(), password: Joi.string().min(12), age: Joi.number().min(18) })
const yupSchema = yup.object({ user: yup.string(), password: yup.string().min(12), age: yup.number().min(18) })

function ajvValidator() {
  const validate = new Ajv({ allErrors: true }).compile({
    type: 'object',
    properties: { age: { type: 'number', minimum: 18 } },
  })
  validate(INPUT)
  return validate
}

class Signup {}
Min(18)(Signup.prototype, 'age')
MinLength(12)(Signup.prototype, 'password')

export default {
  'zod error': { make: () => failure(() => zodSchema.parse(INPUT)), facts: ['ZodError', 'too_small', 'age', '18'] },
  'zod result': { make: () => zodSchema.safeParse(INPUT), facts: ['success: false', 'too_small', 'age'] },
  'zod schema': { make: () => zodSchema, facts: ['ZodObject', 'object'] },
  'joi result': {
    make: () => joiSchema.validate(INPUT, { abortEarly: false }),
    facts: ['ValidationError', '"age" must be greater', 'number.min'],
  },
  'joi schema': { make: () => joiSchema, facts: ["type: 'object'", 'age'] },
  'yup error': {
    make: () => failure(() => yupSchema.validate(INPUT, { abortEarly: false })),
    facts: ['ValidationError', 'age must be greater'],
  },
  'yup schema': { make: () => yupSchema, facts: ['ObjectSchema', 'age', 'NumberSchema'] },
  'ajv errors': { make: () => ajvValidator().errors, facts: ['/age', 'must be >= 18'] },
  'ajv validator': { make: ajvValidator, facts: ['must be >= 18'] },
  'class-validator errors': {
    make: () => validateSync(Object.assign(new Signup(), INPUT)),
    facts: ['ValidationError', 'age must not be less than 18'],
  },
}
